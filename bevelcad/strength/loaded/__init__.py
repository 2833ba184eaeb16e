"""Contact under load, from the finite elements of the teeth that are really cut."""
