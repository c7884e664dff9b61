age(30).
