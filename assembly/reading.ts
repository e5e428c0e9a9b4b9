// Kernels that read the tokens of a scan.
