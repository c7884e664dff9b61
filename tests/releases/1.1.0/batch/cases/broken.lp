age(.
