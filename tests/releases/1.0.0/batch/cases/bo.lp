applied(bo). age(bo,40). banned(bo).
