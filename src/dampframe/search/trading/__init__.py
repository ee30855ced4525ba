"""The closing stage that a `Problem` may ask for: it trades one size against another, where that saves cost."""
