"""Whether a pair holds: materials, tooth forces, the rating after ISO 10300, and the contact under load."""
