applied(cy). age(cy,20).
