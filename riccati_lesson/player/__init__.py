"""A picture's frames, and the one player that shows them. Nothing here knows of Riccati equations."""
