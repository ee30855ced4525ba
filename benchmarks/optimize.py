"""`optimize` of the nine-story prototype against a bare OpenSees `analyze` of it, in CPU time. The aim is under 10.

The time is that of the whole `run_optimize`: reading the record, the design, the search, the spectra and the five
other distributions. Imports and compiling are left out, as is OpenSees' start.
"""

import statistics
import time

from bare_opensees import analyze
from paper_records import paper_studies

from dampframe.analysis.excitation import excitation
from dampframe.study.motions import load_suites
from dampframe.workflows.optimize.model import shear_model
from dampframe.workflows.optimize.run import run_optimize
from dampframe.workflows.project import opened

ratios = []
for row, study in paper_studies(9):
    with opened(study) as project:
        model = shear_model(project)
    motion = excitation(load_suites(study, None)[0].records[0], study.spec.analysis.history_settings(), model.period)
    ours, theirs = [], []
    for _ in range(3):
        theirs.append(analyze(model.building, model.damping, motion)[0])
        start = time.process_time()
        run = run_optimize(study).runs[0]
        ours.append(time.process_time() - start)
    ratios.append(statistics.median(ours) / statistics.median(theirs))
    print(
        f"{row['record']}: {run.trials} trials to a COV of {run.exact.cov_eta:.2%} in {statistics.median(ours):.3f} s, "
        f"or {ratios[-1]:.1f} OpenSees runs"
    )
print(f"median over the records: {statistics.median(ratios):.1f} OpenSees runs")
