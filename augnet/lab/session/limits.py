"""The sizes past which the lab refuses input at once, or keeps less of a search."""

MAX_ITEMS = 500
MAX_RESOURCES = 30
MAX_CHANGES = 1000
MAX_UPLOAD_BYTES = 5 * 2**20
MAX_CELLS, MAX_ROWS = 50_000, 2000  # a file may hold more than its problem, such as workings
MAX_COMMAND_BYTES = 8 * 2**20  # an upload grows by a third on its way
# A search within both of these keeps every signal; a longer one replays an epoch on demand.
TRACED_EPOCHS = 40  # of all runs together; repeats do not count
TRACED_WEIGHTS = 600  # epochs × items
