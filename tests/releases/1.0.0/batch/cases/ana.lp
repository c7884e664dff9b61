applied(ana). age(ana,30). invited(ana).
