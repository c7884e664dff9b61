age(70).
