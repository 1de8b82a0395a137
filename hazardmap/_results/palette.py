"""The colours of every output, chosen to stay apart for colour-blind readers and in grey."""

PL_CLASSES = ("#bfe0f0", "#fbe79b", "#f0923b", "#a8142b")
NOT_SUSCEPTIBLE = "#5b93c4"
NO_DATA = "#a9a9a9"
OUT_OF_SCOPE = "#1a1a1a"
SEQUENTIAL = ("#fdf3c4", "#fcc96b", "#f0873b", "#cf3f3a", "#871a52", "#3b0f4f")
DIVERGING = ("#2d5f9e", "#74a9cf", "#c6dcec", "#f7f4ea", "#fbd3a5", "#e88f4a", "#a84a08")
QUALITATIVE = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#d55e00", "#56b4e9")
OFF_MAP = "#ffffff"
INK = "#22262b"
