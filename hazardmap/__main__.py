"""``python -m hazardmap``, for machines where the command is not on the PATH."""

from hazardmap._cli import main

main()
