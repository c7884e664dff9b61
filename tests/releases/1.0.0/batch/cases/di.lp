applied(di). age(di,50).
