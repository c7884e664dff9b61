applied(
