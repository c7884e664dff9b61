age(12).
