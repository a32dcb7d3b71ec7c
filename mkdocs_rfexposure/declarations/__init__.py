"""From the bytes of TOML files to a validated `Device`."""
