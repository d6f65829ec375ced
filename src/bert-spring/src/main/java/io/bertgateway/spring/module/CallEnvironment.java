package io.bertgateway.spring.module;

import java.util.concurrent.CompletionException;

import org.springframework.context.ApplicationContext;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.module.BertCall;

/**
 * What the thread of a call is given.
 *
 * @param holders learn who is calling
 * @param ofThread surrounds a function that has a thread of its own
 * @param ofEventLoop surrounds any other
 */
record CallEnvironment(SecurityHolders holders, Surrounding ofThread, Surrounding ofEventLoop) {

	static CallEnvironment of(ApplicationContext context) {
		Surrounding scope = CallScope.install(context);
		boolean jpa = isPresent("org.springframework.orm.jpa.EntityManagerHolder")
				&& isPresent("jakarta.persistence.EntityManager");
		return new CallEnvironment(new SecurityHolders(context),
				jpa ? scope.around(OpenEntityManager.of(context)) : scope,
				isPresent("org.slf4j.MDC") ? new KeptLogContext() : Surrounding.NONE);
	}

	private static boolean isPresent(String className) {
		return ClassUtils.isPresent(className, CallEnvironment.class.getClassLoader());
	}

	/** Does some work as a call's caller, and signals what it throws. */
	<T> Mono<T> run(BertCall call, boolean blocking, Work<T> work) {
		SecurityContext caller = SecurityHolders.contextOf(call);
		SecurityContext previous = this.holders.enter(caller);
		try {
			Runnable exit = (blocking ? this.ofThread : this.ofEventLoop).enter();
			try {
				return work.run(call, caller);
			}
			finally {
				exit.run();
			}
		}
		catch (Throwable ex) {
			return Mono.error((ex instanceof Error) ? new CompletionException(ex) : ex);
		}
		finally {
			this.holders.leave(previous);
		}
	}

	/** Runs the application's code for a call. */
	@FunctionalInterface
	interface Work<T> {

		Mono<T> run(BertCall call, SecurityContext caller) throws Throwable;

	}

}
