"""scipy.stats, behind the line protocol."""

import sys
import warnings

import scipy
from scipy import stats


def evaluate(distribution: str, function: str, *numbers: str) -> str:
    *parameters, x = map(float, numbers)
    try:
        return repr(float(getattr(getattr(stats, distribution), function)(x, *parameters)))
    except Exception as error:
        return " ".join(f"error {type(error).__name__}: {error}".split())


def main() -> None:
    warnings.simplefilter("ignore")
    names = {"normal": "norm", "t": "t", "chi2": "chi2", "f": "f", "beta": "beta", "gamma": "gamma"}
    for line in sys.stdin:
        request_id, subject, *rest = line.split()
        if subject == "version":
            reply = f"SciPy {scipy.__version__}"
        else:
            reply = evaluate(names[subject], *rest) if subject in names else "unsupported"
        print(request_id, reply, flush=True)


if __name__ == "__main__":
    main()
