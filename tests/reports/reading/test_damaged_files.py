"""Whatever a file holds, a command ends in a result or in a message."""

from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

EXAMPLES = Path(__file__).parents[3] / "examples"
COMMANDS = {
    "rows.csv": "batch - --digits 5 --jobs 1",
    "t_table.txt": "check-table - --distribution t --tail upper --jobs 1",
    "sleep.csv": "test hsu - --columns drug1 drug2",
    "chicks.csv": "test behrens - --value weight --group feed",
    "results.csv": "audit --results - --jobs 1",
}
PIECES = [*'\n\r\t ,;|&"#%=\\{[.-0e\0∞', "", "df", "inf", "NA", "1,234", "p = 5%", "1e999", "\n\n"]
DAMAGE = st.tuples(
    st.floats(0, 1),
    st.sampled_from([0, 1, 2, 12, 60]),
    st.sampled_from(PIECES).map(str.encode) | st.binary(max_size=3),
)


@pytest.mark.parametrize("example", COMMANDS)
@settings(max_examples=150, suppress_health_check=list(HealthCheck))
@given(damages=st.lists(DAMAGE, min_size=1, max_size=6))
def test_a_damaged_example_is_read_or_refused(qoracle, example, damages):
    content = (EXAMPLES / example).read_bytes()
    for place, length, piece in damages:
        start = int(place * len(content))
        content = content[:start] + piece + content[start + length :]
    result = qoracle(*COMMANDS[example].split(), input=content)
    if result.exit_code == 2:
        # Python's own ValueError, as from unpacking, would name neither.
        last = result.stderr.splitlines()[-1]
        assert any(word in last for word in ("standard input", "pairs", "the group")), last
    else:
        assert result.stdout
