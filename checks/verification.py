"""Runs the papers' claims, and holds what they find against the errata."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from checks.claims import Claim
from checks.errata import Erratum
from checks.exhibits import Exhibit
from checks.findings import Finding, Verdict
from checks.papers import Paper, load_paper, paper_ids
from checks.results import ClaimResult, ErratumResult, PaperResult, Verification
from checks.workers import ordered_map


@dataclass(frozen=True)
class Plan:
    """The papers to run, cut down to the claims and errata that the prefixes select."""

    papers: Sequence[Paper]
    prefixes: tuple[str, ...]

    @property
    def claims(self) -> list[Claim]:
        return [claim for paper in self.papers for claim in paper.claims]

    @property
    def errata(self) -> list[Erratum]:
        return [erratum for paper in self.papers for erratum in paper.errata]

    @property
    def steps(self) -> int:
        return sum(len(claim.tasks) + 1 for claim in self.claims) + len(self.errata)


def plan(only: Sequence[str] = ()) -> Plan:
    """Select the findings whose ids begin with any of `only`; by default, all of them."""
    prefixes = tuple(only) or ("",)
    papers = []
    for paper in (load_paper(name) for name in paper_ids() if _may_yield(name, prefixes)):
        claims = [claim for claim in paper.claims if _may_yield(claim.id, prefixes)]
        errata = [
            erratum
            for erratum in paper.errata
            if any(key.startswith(prefixes) for key in erratum.covers)
        ]
        if claims or errata:
            papers.append(replace(paper, claims=claims, errata=errata))
    selection = Plan(sorted(papers, key=lambda paper: paper.citation.year), prefixes)
    for prefix in prefixes:
        if not any(_may_yield(claim.id, (prefix,)) for claim in selection.claims):
            raise ValueError(_nothing_matches(prefix))
    return selection


def verify(
    selection: Plan, jobs: int | None = None, advance: Callable[[int], None] = lambda steps: None
) -> Verification:
    """Run the plan, calling `advance` as its steps are done."""
    found, exhibits = _run_claims(selection.claims, jobs, advance)
    chosen = [
        finding
        for findings in found.values()
        for finding in findings
        if finding.id.startswith(selection.prefixes)
    ]
    for prefix in selection.prefixes:
        if not any(name.startswith(prefix) for name in (*found, *(each.id for each in chosen))):
            raise ValueError(_nothing_matches(prefix))

    errata = sorted(selection.errata, key=lambda erratum: -erratum.weight)
    covered = {erratum.id: list(filter(erratum.accounts_for, chosen)) for erratum in errata}
    # Where two errata cover a finding, the heavier is its cause.
    causes = {finding.id: name for name in reversed(covered) for finding in covered[name]}
    examined = {}
    for erratum, (distances, effect) in zip(
        errata, ordered_map(_examine, covered.items(), jobs), strict=True
    ):
        pinned = {key for key in erratum.covers if key.startswith(selection.prefixes)}
        absent = sorted(pinned - {finding.id for finding in covered[erratum.id]})
        examined[erratum.id] = ErratumResult(
            erratum, covered[erratum.id], absent, distances, effect
        )
        advance(1)

    def result(claim: Claim) -> ClaimResult:
        findings = [
            replace(each, cause=causes.get(each.id)) for each in chosen if each.claim == claim.id
        ]
        return ClaimResult(claim, findings, exhibits[claim.id])

    return Verification(
        [
            PaperResult(
                paper,
                [result(claim) for claim in paper.claims],
                [examined[name] for name in examined if _paper_of(name).id == paper.id],
            )
            for paper in selection.papers
        ]
    )


def _run_claims(
    claims: Sequence[Claim], jobs: int | None, advance: Callable[[int], None]
) -> tuple[dict[str, list[Finding]], dict[str, list[Exhibit]]]:
    """The findings and the exhibits, by claim id."""
    found: dict[str, list[Finding]] = {claim.id: [] for claim in claims}
    exhibits: dict[str, list[Exhibit]] = {claim.id: [] for claim in claims}
    tasks = [(claim.id, index) for claim in claims for index in range(len(claim.tasks))]
    for (name, _), outputs in zip(tasks, ordered_map(_run_task, tasks, jobs), strict=True):
        found[name] += [output for output in outputs if isinstance(output, Finding)]
        exhibits[name] += [output for output in outputs if not isinstance(output, Finding)]
        advance(1)

    for claim in claims:
        if not found[claim.id] and claim.kind != "analysis":
            raise ValueError(f"the claim {claim.id} checks nothing")
    ids = Counter(finding.id for findings in found.values() for finding in findings)
    if repeated := [name for name, count in ids.items() if count > 1]:
        raise ValueError(f"the finding id {repeated[0]} is used twice")

    for name, summary in zip(found, ordered_map(_summarise, found.items(), jobs), strict=True):
        exhibits[name] += summary
        advance(1)
    return found, exhibits


# Workers are sent ids and look the work up themselves, so tasks need not pickle.


def _run_task(task: tuple[str, int]) -> list[Finding | Exhibit]:
    name, index = task
    try:
        outputs = list(_claim(name).tasks[index]())
    except ArithmeticError as failure:
        undecided = Verdict.UNDECIDED
        outputs = [Finding(id=f"task{index}", printed=None, verdict=undecided, note=str(failure))]
    return [
        replace(output, id=f"{name}.{output.id}" if output.id else name, claim=name)
        if isinstance(output, Finding)
        else output
        for output in outputs
    ]


def _summarise(work: tuple[str, list[Finding]]) -> list[Exhibit]:
    name, findings = work
    summarise = _claim(name).summarise
    if summarise is None or any(each.verdict is Verdict.UNDECIDED for each in findings):
        return []
    return list(summarise(findings))


def _examine(work: tuple[str, list[Finding]]) -> tuple[dict[str, int | None], str | None]:
    name, findings = work
    erratum = next(each for each in _paper_of(name).errata if each.id == name)
    distances = {each.id: erratum.distance(each) for each in findings if erratum.recompute}
    return distances, erratum.effect() if erratum.effect else None


def _paper_of(name: str) -> Paper:
    return load_paper(name.partition(".")[0])


def _claim(name: str) -> Claim:
    return next(claim for claim in _paper_of(name).claims if claim.id == name)


def _may_yield(name: str, prefixes: tuple[str, ...]) -> bool:
    """Whether an id at or under `name` can begin with one of the prefixes."""
    return name.startswith(prefixes) or any(each.startswith(f"{name}.") for each in prefixes)


def _nothing_matches(prefix: str) -> str:
    paper = prefix.partition(".")[0]
    known = [claim.id for claim in load_paper(paper).claims] if paper in paper_ids() else []
    return f"no id begins with {prefix!r}; ids begin with {', '.join(known or paper_ids())}"
