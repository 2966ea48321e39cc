"""The speed benchmark. `./run bench speed --help` lists its parts."""
