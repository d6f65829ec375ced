package io.bertgateway.rpc.internal.dispatch;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.FunctionSignature;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.module.RpcModule;

/** The module {@code Meta}, and its {@code modules()}: what the caller may call. */
final class MetaModule implements RpcModule, RpcFunction {

	static final String NAME = "Meta";

	private static final String FUNCTION = "modules";

	private final Collection<Route> routes;

	private final SchemaFunction schema;

	MetaModule(Collection<Route> routes) {
		this.routes = routes;
		this.schema = new SchemaFunction(routes);
	}

	@Override
	public @Nullable RpcFunction find(String name, int arity) {
		if (name.equals(SchemaFunction.NAME) && arity == 0) {
			return this.schema;
		}
		return (name.equals(FUNCTION) && arity == 0) ? this : null;
	}

	@Override
	public List<FunctionSignature> signatures() {
		return List.of(new FunctionSignature(FUNCTION, List.of(), "[map()]", false),
				new FunctionSignature(SchemaFunction.NAME, List.of(), "map()", false));
	}

	@Override
	public Mono<BertResult> invoke(BertCall call) {
		Requester caller = ((Call) call).requester();
		Dialect dialect = call.dialect().insideMap();
		return Mono.just(BertResult.of(Term.list(this.routes.stream()
			.filter((route) -> route.isOpenTo(caller))
			.sorted(Comparator.comparing(Route::name))
			.map((route) -> Term.mapOf(dialect.keyTerm("name"), Term.binary(route.name()), dialect.keyTerm("functions"),
					Term.list(route.signatures().stream().map((function) -> describe(function, dialect)).toList())))
			.toList())));
	}

	private static Term describe(FunctionSignature function, Dialect dialect) {
		List<FunctionSignature.Parameter> parameters = function.parameters();
		List<MapTerm> described = Objects.requireNonNullElse(parameters, List.<FunctionSignature.Parameter>of())
			.stream()
			.map((parameter) -> Term.mapOf(dialect.keyTerm("name"), Term.binary(parameter.name()),
					dialect.keyTerm("type"), Term.binary(parameter.type())))
			.toList();
		return Term.mapOf(dialect.keyTerm("name"), Term.binary(function.name()), dialect.keyTerm("arity"),
				(parameters != null) ? Term.integer(parameters.size()) : dialect.nullTerm(),
				dialect.keyTerm("parameters"), Term.list(described), dialect.keyTerm("result"),
				Term.binary(function.result()), dialect.keyTerm("stream"), dialect.booleanTerm(function.stream()));
	}

}
