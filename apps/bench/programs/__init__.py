"""What the benchmark of LP, MPS and OPB files needs besides pqqa."""
