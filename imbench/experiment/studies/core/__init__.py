"""What the kinds of study share. ``study`` has their base class, and ``chart`` the parts of their figures."""
