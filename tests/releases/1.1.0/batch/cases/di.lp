age(17).
