from concurrent.futures import ThreadPoolExecutor
from queue import Empty

from kombu import Connection


def test_racing_workers_take_each_message_once_and_whole(tmp_path):
    options = {"data_folder_in": str(tmp_path), "data_folder_out": str(tmp_path)}

    def put_and_take(first):
        taken = []
        with Connection(transport="amrweb.jobs.transport:Transport", transport_options=options) as connection:
            queue = connection.SimpleQueue("short", no_ack=True)
            for number in range(first, first + 50):
                queue.put(number)
                try:
                    while True:
                        taken.append(queue.get_nowait().payload)
                except Empty:
                    pass
        return taken

    with ThreadPoolExecutor(4) as pool:
        taken = [number for numbers in pool.map(put_and_take, range(0, 200, 50)) for number in numbers]
    assert sorted(taken) == list(range(200))
    assert list(tmp_path.iterdir()) == []
