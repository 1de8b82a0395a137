"""The colours of every output, chosen to stay apart for colour-blind readers."""

PL_CLASSES = ("#c8e5f5", "#f9dd6e", "#ee8433", "#a8142b")
ASSESSED = "#228833"
NOT_SUSCEPTIBLE = "#5590c8"
NO_DATA = "#b4b4b4"
OUT_OF_SCOPE = "#1a1a1a"
SEQUENTIAL = ("#fbefa4", "#fbc456", "#f08c35", "#d9533a", "#a31f4b", "#5e2a8c")
DIVERGING = ("#2d5f9e", "#6ba3d6", "#bcdaf2", "#eae6b0", "#f8bd7c", "#df7a30", "#9c4207")
QUALITATIVE = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#d55e00", "#56b4e9")
OFF_MAP = "#ffffff"
INK = "#22262b"
