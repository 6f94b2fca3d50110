"""Models of many kinds, each as a lambda, with a scorer and peers that owe nothing to pqqa."""
