package io.bertgateway.spring.client;

import java.lang.reflect.Method;
import java.util.function.Function;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.PropertyNamingStrategies;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.client.BertRequest;
import io.bertgateway.spring.internal.function.WireNames;

/**
 * The name under which a method calls its function. Servers may also have been written
 * for Jackson's spelling, {@code parse_xmldoc} for {@code parse_xml_doc}, so where the
 * two differ, a request for a function that does not exist is sent again under the other.
 */
final class FunctionName {

	private static final Log logger = LogFactory.getLog(BertServiceProxyFactory.class);

	private static final int NO_SUCH_FUNCTION = 2;

	private final String first;

	private final @Nullable String second;

	private FunctionName(String first, @Nullable String second) {
		this.first = Term.atom(first).name();
		this.second = second;
	}

	static FunctionName given(String name) {
		return new FunctionName(name, null);
	}

	static FunctionName derived(Method method, boolean cast, boolean streams) {
		String name = WireNames.of(method);
		String jacksons = new JacksonsSpelling().of(method.getName());
		if (name.equals(jacksons)) {
			return given(name);
		}
		if (cast || streams) {
			logger.warn(method.getDeclaringClass().getSimpleName() + "." + method.getName() + " may mean " + name
					+ " or " + jacksons
					+ ", and its server cannot always be asked which. Name the function in @BertExchange");
		}
		// A stream is read only once and fails late, and most servers accept any cast.
		if (streams) {
			return given(name);
		}
		return cast ? new FunctionName(jacksons, name) : new FunctionName(name, jacksons);
	}

	<T> Mono<T> sendOne(Function<String, BertRequest> requests, Function<BertRequest, Mono<T>> sending) {
		return (this.second == null) ? sending.apply(requests.apply(this.first))
				: send(requests, sending::apply).singleOrEmpty();
	}

	<T> Flux<T> send(Function<String, BertRequest> requests, Function<BertRequest, Publisher<T>> sending) {
		Flux<T> answers = Flux.from(sending.apply(requests.apply(this.first)));
		String other = this.second;
		return (other == null) ? answers
				: answers.onErrorResume(FunctionName::isUnknown,
						(unknown) -> Flux.from(sending.apply(requests.apply(other)))
							.onErrorMap(FunctionName::isUnknown, (again) -> unknown));
	}

	<T> @Nullable T await(Function<String, BertRequest> requests, Function<BertRequest, @Nullable T> sending) {
		try {
			return sending.apply(requests.apply(this.first));
		}
		catch (BertServerException unknown) {
			if (this.second == null || !isUnknown(unknown)) {
				throw unknown;
			}
			try {
				return sending.apply(requests.apply(this.second));
			}
			catch (BertServerException again) {
				throw isUnknown(again) ? unknown : again;
			}
		}
	}

	private static boolean isUnknown(Throwable failure) {
		return failure instanceof BertServerException refusal && refusal.code() == NO_SUCH_FUNCTION;
	}

	private static final class JacksonsSpelling extends PropertyNamingStrategies.SnakeCaseStrategy {

		private static final long serialVersionUID = 1L;

		String of(String name) {
			return translate(name);
		}

	}

}
