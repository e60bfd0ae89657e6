"""An independent calculation of the papers' tables, from the papers alone. It shares nothing with the C++."""
