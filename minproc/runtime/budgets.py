"""Every time budget of the package, in seconds, with the reason for it."""

# What a user gets without asking
DEFAULT_LIMIT = 10.0  # for a solver: about as long as somebody will wait at a prompt
MAX_ON_PAGE = 60  # the most that a visitor may ask for, since a class shares the workers
NOTEBOOK = 2.0  # showing a result in a cell must not feel like solving it again
EXERCISE = 10.0  # to find a random exercise; some wishes have none

# The solvers. Where a search runs in rounds, FIRST_* is its first round, and later rounds are longer.
QUICK_STEP = 0.3  # on thousands of tasks the bound and the heuristics take seconds, and would hold up list scheduling
QUICK_LISTS = 1.0  # and so do the first lists, which would hold up tolls and annealing
FIRST_CP_SAT = 0.7  # less would go on loading the model
ONE_LP = 5  # a single solve of a linear program cannot be interrupted
CHECKABLE_PROOF = 1.0  # to replace a proof that must be trusted by one that can be checked
REMOVE_WAITS = 1.0  # to take needless waits out of a schedule, which changes no count
FIRST_OPTIMUM = 0.3  # the nondelay search wants the optimum only as a lower bound
AWAIT_OVERLOAD_CHECK = 0.5  # the nondelay search can go on while its check is being compiled
FIRST_TRADE_OFF_TURN = 1.0  # for all points of a trade-off, when there is no time limit
FIRST_ANSWER_STEP = 0.12  # for each step before a page's first answer
FIRST_ANSWER_STEP_IF_SMALL = 2.0  # a sample needs a hundredth of this, so it is proven even on a busy server

# Why fewer processors are not enough
WHY_FEW_TASKS = 1.6  # most small instances are settled by then
WHY_MANY_TASKS = 8.0  # large ones go on improving for longer
WHY_MIN_ON_PAGE = 0.5  # instances of middling size are settled soon or seldom
WHY_LONGER_ON_PAGE = 10  # the first offer to search for longer
FIRST_FIT = 0.02  # whether a set of tasks fits; there are hundreds of such questions
FIRST_CLASH_QUESTION = 0.08  # whether a task is needed for the clash; if that stays open, it is asked again
FIRST_HAND_OFF = 0.15  # to choose the tasks to hand off

# Jobs of the dashboard. The tries count processor seconds, so a busy server does not take a short job for a long one.
TRY_IN_SERVER = 0.4  # quick work is done without a worker, which may take seconds to start
FIRST_TRY = 0.1  # in the short lane, where nothing may hold up the next visitor
FIRST_TRY_IF_LARGE = 1.0  # a large instance needs this for any result
TRY_IN_MEDIUM_LANE = 8.0  # enough for a page's usual search, while the long lane is full
MAX_WAIT = 150.0  # by the clock, for all the jobs of a page; then the visitor gets the best result so far
UNWATCHED = 3.0  # work that nobody has watched for this long is stopped; a rerun of the page takes less
QUICK_EXPERIMENT_RUN = 1  # for each solver run of the preset experiments, which have dozens

# Drawing a page
BEFORE_PROGRESS_BAR = 0.15  # a bar that comes and goes sooner only flickers
BEFORE_FIRST_RESULT = 0.6  # a final result that comes sooner is worth the wait
BEFORE_FIRST_REDRAW = 1.0  # a first result stays this long, so that it can be read
BETWEEN_REDRAWS = 1.5  # and each later one this long
PAGE_TURN = 0.3  # one page is drawn at a time, but a slow one holds up the next no longer than this

# How often to look
POLL_STOP = 0.02  # for a stop, while waiting for the compiler or a solver
POLL_CHANNEL = 0.05  # between a worker and its caller; each look is a call to the file system
POLL_JOB = 0.2  # whether anybody still wants a job
POLL_PAGE = 0.3  # for news of a job; each look may send a message to the browser
POLL_EXPERIMENT = 0.1  # for a stop, while waiting for the runs in hand
POLL_PARENT = 1  # whether a worker's parent was killed
REPORT_TRADE_OFF = 0.25  # each report copies all the points

# Worker processes
WORKER_IDLE = 120  # then a worker leaves, and its memory is free
SHORT_WORKER_IDLE = 3600  # the short lane stays for a whole lecture
LONG_HEAD_START = 3  # processor seconds at a higher priority, so that a new job overtakes old ones
COLLECT_GARBAGE = 2  # a discarded CP-SAT model is few objects but many megabytes, so counting objects misses it
RELEASE_MEMORY_AFTER = 0.3  # a shorter call leaves little behind
