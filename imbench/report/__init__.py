"""Records to tables, claims, figures and a page. Nothing here runs a method or a simulation."""
