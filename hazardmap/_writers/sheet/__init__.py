"""The calculation sheet (液状化判定計算書): `document` draws it, and `tables` writes its CSV."""
