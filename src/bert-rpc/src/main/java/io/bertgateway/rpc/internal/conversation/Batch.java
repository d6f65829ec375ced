package io.bertgateway.rpc.internal.conversation;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;

import io.bertgateway.rpc.internal.dispatch.BlockingThreads;
import io.bertgateway.rpc.internal.dispatch.Call;
import io.bertgateway.rpc.internal.dispatch.Dispatcher;

/**
 * Runs plain calls of one blocking function in turn on one thread, since a hop for each
 * would cost more than a small call does. It leaves the rest to the event loop as soon as
 * a call does not end in a small answer.
 */
final class Batch implements Runnable {

	private static final int MAX_JOBS = 64;

	private static final int MAX_ANSWER_BYTES = 128 * 1024;

	private final List<Job> jobs = new ArrayList<>();

	private final BlockingThreads.Lane lane;

	private volatile boolean over;

	private Batch(BlockingThreads.Lane lane) {
		this.lane = lane;
	}

	/** Starts a batch of the jobs at the head of a queue that share the lane. */
	static Batch start(BlockingThreads.Lane lane, Queue<Job> queue, Dispatcher dispatcher) {
		Batch batch = new Batch(lane);
		for (Job job : queue) {
			if (job.call == null || dispatcher.laneOf(job.call) != lane || batch.jobs.size() == MAX_JOBS) {
				break;
			}
			batch.jobs.add(job);
			if (job.packet.upload != null) {
				break;
			}
		}
		lane.submit(batch);
		return batch;
	}

	@Override
	public void run() {
		long bytes = 0;
		for (int i = 0; i < this.jobs.size() && !this.over; i++) {
			Job job = this.jobs.get(i);
			Call call = Objects.requireNonNull(job.call);
			call.clock().markStarted();
			call.runBlocking(job::start);
			Answer answer = job.answer();
			bytes += (answer != null && answer.error() == null) ? answer.size() : MAX_ANSWER_BYTES;
			if (bytes >= MAX_ANSWER_BYTES || i + 1 == this.jobs.size()) {
				this.over = true;
			}
			job.stir();
		}
	}

	/** Tells whether this will start no more jobs. */
	boolean isOver() {
		return this.over;
	}

	void stop() {
		this.over = true;
		this.lane.withdraw(this);
	}

}
