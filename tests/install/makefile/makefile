# A user's makefile. EXAMPLE names its one source file.
CFLAGS += $(shell pkg-config --cflags misdc)
LDLIBS += $(shell pkg-config --libs misdc)

example: $(EXAMPLE)
	$(CC) $(CFLAGS) -o $@ $< $(LDLIBS)
