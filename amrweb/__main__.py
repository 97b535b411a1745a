"""``python -m amrweb``."""

from amrweb.cli import main

if __name__ == "__main__":
    main(prog_name="amrweb")
