package io.bertgateway.spring.internal.web;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;

import jakarta.servlet.ServletException;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Runs tasks on a request's own thread, which alone may read its body and write its
 * response: filters add headers as they return, and would race with any other.
 */
final class ServletThread {

	private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();

	private final Scheduler scheduler = Schedulers.fromExecutor(this.tasks::add);

	Scheduler scheduler() {
		return this.scheduler;
	}

	/** Runs tasks until the work has ended, and throws its failure. */
	void await(Mono<Void> work) throws IOException, ServletException {
		CompletableFuture<?> end = work.toFuture();
		// An idle task wakes the thread.
		CompletableFuture<?> unused = end.whenComplete((nothing, failure) -> this.tasks.add(Thread::onSpinWait));
		try {
			while (!end.isDone()) {
				this.tasks.take().run();
			}
			end.get();
		}
		catch (InterruptedException ex) {
			end.cancel(false);
			Thread.currentThread().interrupt();
			throw new InterruptedIOException("The container has interrupted the request");
		}
		catch (ExecutionException ex) {
			// A caller that has gone, or does not read, is no fault to log.
			if (!(ex.getCause() instanceof IOException || ex.getCause() instanceof TimeoutException)) {
				throw new ServletException(ex.getCause());
			}
		}
	}

}
