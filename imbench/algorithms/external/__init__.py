"""Methods from outside imbench: a function in a file, an installed package's method, or a program."""
