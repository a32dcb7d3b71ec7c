"""What is said about a device, in words, tables and pictures. Page and PDF both print this."""
