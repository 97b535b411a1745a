"""Working as a team: invitations, assignments, the queue, progress, comments and agreement."""
