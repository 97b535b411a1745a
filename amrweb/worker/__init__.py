"""What happens inside a worker, so that no job holds up another person's.

`scheduler` claims jobs and watches them, in the order that `lanes` gives. Each job runs in a child process, a runner,
which keeps its models loaded from one job to the next. `runners` has the pool of them, and `_runner` is their code.
"""
