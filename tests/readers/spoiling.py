"""Files cut short or corrupted, for the property that readers then raise only `InputError`."""

from hypothesis import strategies as st

_WHERE = st.floats(0, 1, exclude_max=True) | st.integers(0, 999).map(lambda n: n / 1000)
_SCRAPS = st.binary(max_size=4) | st.sampled_from(
    [b"\n", b",", b'"', b"-", b"0", b"9e999", b"nan", b"[]", b"{}", b"null", b"9" * 30]
)
SPOILS = st.lists(st.tuples(_WHERE, st.none() | _SCRAPS), min_size=1, max_size=3)


def spoilt(data, spoils):
    """Each spoil writes its scrap over the bytes at its place, or with none ends the file there."""
    for where, scrap in spoils:
        at = int(where * len(data))
        data = data[:at] if scrap is None else data[:at] + scrap + data[at + max(len(scrap), 1) :]
    return data
