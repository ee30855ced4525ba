"""Lists typed with decimal commas, which TOML reads as lists of twice as many whole numbers."""

import re

_LIST = re.compile(r"(?<![\w-])(\w+)[ \t]*=[ \t]*\[([\d,\s]+)\]")
_NUMBERINGS = ("stories", "floors", "lines", "modes")


def comma_slips(text: str) -> dict[str, str]:
    """A sentence for each key whose list has commas both with and without a space, like `[3,5, 3,1]`."""
    found = {}
    for key, body in _LIST.findall(re.sub(r"#.*", "", text)):
        items = re.split(r"\s*,\s+", body.strip().rstrip(",").strip())
        numbers = re.findall(r"\d+", body)
        is_numbering = key in _NUMBERINGS or (key == "bays" and numbers == sorted(set(numbers), key=float))
        mixed = re.search(r"\d,\d", body) and re.search(r",[ \t]+\d", body)
        if mixed and not is_numbering and all(re.fullmatch(r"\d+(,\d+)?", item) for item in items):
            thousands = all(re.fullmatch(r"\d+(,\d{3})?", item) for item in items)
            meant = [item.replace(",", "" if thousands else ".") for item in items]
            found[key] = (
                f"{key}: {_listed(items)} is read as {len(numbers)} values, since every comma separates two; if some "
                f"are {'thousands' if thousands else 'decimal'} commas, write {_listed(meant)}"
            )
    return found


def _listed(items: list[str]) -> str:
    more = ", ..." if len(items) > 6 else ""
    return f"[{', '.join(items[:6])}{more}]"
