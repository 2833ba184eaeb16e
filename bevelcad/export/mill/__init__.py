"""From the milling keys to checked plans, and from those to G-code and milling.pdf."""
