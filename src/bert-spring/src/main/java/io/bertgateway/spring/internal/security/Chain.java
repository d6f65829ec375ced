package io.bertgateway.spring.internal.security;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

/**
 * What could be learned of one security filter chain.
 *
 * @param name the name of its bean
 * @param logins one for each filter that takes a bearer token or a password
 * @param ownFilters the classes of the filters that the application wrote itself
 */
record Chain(String name, List<Login> logins, List<String> ownFilters) {

	Chain(String name) {
		this(name, new ArrayList<>(), new ArrayList<>());
	}

	void add(Credential credential, @Nullable List<Verifier> verifiers) {
		this.logins.add(new Login(this.name, credential, verifiers));
	}

	/** Returns a request that fails at any use, since a login over TCP has none. */
	static <T> T absentRequest(Class<T> type) {
		return absentRequest(type, new AtomicBoolean());
	}

	private static <T> T absentRequest(Class<T> type, AtomicBoolean used) {
		return type
			.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] { type }, (proxy, method, arguments) -> {
				used.set(true);
				throw new IllegalStateException("A login of the gateway has no HTTP request");
			}));
	}

	/** Tells whether a resolver finds its manager without a look at the request. */
	static <T> boolean needsNoRequest(Class<T> type, Consumer<T> resolver) {
		AtomicBoolean used = new AtomicBoolean();
		try {
			resolver.accept(absentRequest(type, used));
			return !used.get();
		}
		catch (RuntimeException ex) {
			return false;
		}
	}

	/**
	 * How one filter checks a credential.
	 *
	 * @param chain the name of the filter's chain
	 * @param credential what the filter takes
	 * @param verifiers what it asks, or {@code null} if that cannot be learned
	 */
	record Login(String chain, Credential credential, @Nullable List<Verifier> verifiers) {

		boolean isLike(Login other) {
			return this.verifiers != null && other.verifiers != null
					&& Internals.areAlike(sources(this.verifiers), sources(other.verifiers));
		}

		private static List<Object> sources(List<Verifier> verifiers) {
			return verifiers.stream().map(Verifier::source).toList();
		}

	}

}
