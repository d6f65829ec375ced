package io.bertgateway.autoconfigure.gateway;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.micrometer.observation.ObservationRegistry;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ApplicationContext;

import io.bertgateway.core.Dialect;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.rpc.limits.RateStore;
import io.bertgateway.rpc.module.Authenticator;
import io.bertgateway.rpc.module.BertInterceptor;
import io.bertgateway.rpc.module.CallListener;
import io.bertgateway.rpc.module.ExceptionMapper;
import io.bertgateway.rpc.module.FunctionList;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.server.ModuleDescription;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.internal.security.SpringAuthenticator;
import io.bertgateway.spring.internal.security.Tokens;
import io.bertgateway.spring.module.BeanModules;
import io.bertgateway.spring.security.BertGrant;

/**
 * Applies the beans and the properties to a gateway's builder, and checks them on the
 * way.
 */
final class GatewayFactory {

	private static final String BUILT_IN = "Bert";

	private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{[\\w.-]+}");

	private final ApplicationContext context;

	private final BertGatewayProperties properties;

	private final BeanModules beans;

	private final List<ModuleSource> sources;

	private final Gateway.Builder gateway = Gateway.builder();

	GatewayFactory(ApplicationContext context, BertGatewayProperties properties) {
		this.context = context;
		this.properties = properties;
		this.beans = new BeanModules(context, single(BertMapper.class).orElseGet(BertMapper::new));
		this.sources = context.getBeanProvider(ModuleSource.class).orderedStream().toList();
	}

	/**
	 * Tells whether a gateway has a module of the application's, and so anything to
	 * serve.
	 */
	static boolean isInUse(Gateway gateway) {
		return gateway.modules().stream().anyMatch((module) -> !module.name().equals(BUILT_IN));
	}

	Gateway create() {
		this.beans.annotated().forEach((name, module) -> check("@BertModule", () -> this.gateway.module(name, module)));
		List<ModuleProperties> entries = new ArrayList<>(this.properties.getModules());
		this.sources.forEach((source) -> entries.addAll(source.entries()));
		for (int i = 0; i < entries.size(); i++) {
			ModuleProperties entry = entries.get(i);
			String key = "bert.gateway.modules[" + i + "]";
			check(key, () -> add(entry, key));
		}
		this.gateway.module(BUILT_IN, this.beans.builtIn())
			.publicModules(this.properties.getPublicModules().toArray(String[]::new))
			.limits(check("bert.gateway.limits", this.properties.getLimits()::toLimits))
			.authenticator(single(Authenticator.class)
				.orElseGet(() -> new SpringAuthenticator(this.context, tokens(), certificates())))
			.exceptionMapper(this.beans.exceptionMapper())
			.errorDetail(this.properties.getErrors().getDetail())
			.allowedCallbacks(this.properties.getCallbacks().getAllowed().toArray(String[]::new));
		this.context.getBeanProvider(BertInterceptor.class).orderedStream().forEach(this.gateway::interceptor);
		this.context.getBeanProvider(ExceptionMapper.class).orderedStream().forEach(this.gateway::exceptionMapper);
		this.context.getBeanProvider(CallListener.class).orderedStream().forEach(this.gateway::callListener);
		single(RateStore.class).ifPresent(this.gateway::rateStore);
		Integer eventLoops = this.properties.getEventLoops();
		if (eventLoops != null) {
			check("bert.gateway.event-loops", () -> this.gateway.eventLoops(eventLoops));
		}
		if (this.properties.getMeasurement() == BertGatewayProperties.Measurement.OBSERVATIONS) {
			single(ObservationRegistry.class).ifPresent(this.gateway::observationRegistry);
		}
		this.context.getBeanProvider(BertGatewayCustomizer.class)
			.orderedStream()
			.forEach((customizer) -> customizer.customize(this.gateway));
		Gateway built = check("bert.gateway (public-modules, modules or callbacks)", this.gateway::build);
		warnOfUnknownGrants(built);
		return built;
	}

	private <T> Optional<T> single(Class<T> type) {
		ObjectProvider<T> beans = this.context.getBeanProvider(type);
		T bean = beans.getIfUnique();
		if (bean == null && beans.stream().findAny().isPresent()) {
			warn("There are several " + type.getSimpleName()
					+ " beans, so the gateway uses none of them. Mark one as @Primary.");
		}
		return Optional.ofNullable(bean);
	}

	private static void warn(String message) {
		System.getLogger(BertGatewayServer.class.getName()).log(System.Logger.Level.WARNING, message);
	}

	// Not an error, since replicas with different modules may share one list of tokens.
	private void warnOfUnknownGrants(Gateway built) {
		List<String> known = built.modules().stream().map(ModuleDescription::name).toList();
		Stream.concat(this.properties.getTokens().stream(), this.properties.getCertificates().stream())
			.forEach((grant) -> grant.getModules()
				.stream()
				.filter((module) -> !known.contains(module))
				.forEach((module) -> warn(
						grant.getName() + " is granted the module " + module + ", but the modules are " + known)));
	}

	private Gateway.Builder add(ModuleProperties entry, String key) {
		String name = required(entry.getName(), key + ".name");
		long sourceCount = Stream.of(entry.getBean(), entry.getCommand(), entry.getNode())
			.filter(Objects::nonNull)
			.count() + (entry.getUpstream().isEmpty() ? 0 : 1);
		if (sourceCount > 1) {
			throw new BertConfigurationException(
					key + " (" + name + ") has more than one of bean, command, upstream and node",
					"Write an entry for each, in the order in which they are to be tried");
		}
		if (entry.getFunctions().isEmpty() && (entry.getBean() != null || entry.getNode() != null)) {
			throw new BertConfigurationException(key + " (" + name + ") lists no functions",
					"List those that may be called under 'functions', as name or name/arity");
		}
		if (sourceCount == 0 && !entry.getFunctions().isEmpty()) {
			throw new BertConfigurationException(key + " (" + name + ") lists functions but has no source",
					"Add one of bean, command, upstream and node, or remove 'functions'");
		}
		if (entry.getBean() != null) {
			this.gateway.module(name, this.beans.named(name, entry.getBean(), entry.getFunctions()));
		}
		else if (sourceCount == 1) {
			RpcModule module = this.sources.stream()
				.map((source) -> source.create(entry))
				.filter(Objects::nonNull)
				.findFirst()
				.orElseThrow(
						() -> new BertConfigurationException("Nothing serves the source of " + key + " (" + name + ")",
								"Do not exclude the starter's auto-configurations"));
			this.gateway.module(name,
					entry.getFunctions().isEmpty() ? module : FunctionList.of(entry.getFunctions()).restrict(module));
		}
		return this.gateway.authorities(name, entry.getAuthorities().toArray(String[]::new));
	}

	private Tokens tokens() {
		Tokens tokens = new Tokens();
		Set<String> secrets = new HashSet<>();
		for (BertGatewayProperties.Token token : this.properties.getTokens()) {
			String key = "bert.gateway.tokens[" + secrets.size() + "]";
			String secret = required(token.getSecret(), key + ".secret");
			if (!secrets.add(secret)) {
				throw new BertConfigurationException(key + " has the secret of an earlier token",
						"Give each token a secret of its own");
			}
			tokens.add(secret, grantOf(token, key));
		}
		return tokens;
	}

	private Map<String, BertGrant> certificates() {
		Map<String, BertGrant> grants = new HashMap<>();
		List<BertGatewayProperties.Grant> certificates = this.properties.getCertificates();
		for (int i = 0; i < certificates.size(); i++) {
			grants.put(certificates.get(i).getName(),
					grantOf(certificates.get(i), "bert.gateway.certificates[" + i + "]"));
		}
		return grants;
	}

	private static BertGrant grantOf(BertGatewayProperties.Grant grant, String key) {
		return BertGrant.to(required(grant.getName(), key + ".name"))
			.modules(grant.getModules().toArray(String[]::new))
			.authorities(grant.getAuthorities().toArray(String[]::new));
	}

	// Spring Boot leaves a placeholder that it cannot resolve as it is, which would be a
	// guessable secret.
	private static String required(@Nullable String value, String key) {
		if (value == null || value.isBlank()) {
			throw new BertConfigurationException(key + " is missing", "Set it, or remove the entry");
		}
		Matcher placeholder = PLACEHOLDER.matcher(value);
		if (placeholder.find()) {
			throw new BertConfigurationException(key + " refers to " + placeholder.group() + ", which is not set",
					"Set that variable or property");
		}
		return value;
	}

	/** Names the setting that a library has found fault with. */
	static <T> T check(String key, Supplier<T> step) {
		try {
			return step.get();
		}
		catch (IllegalArgumentException ex) {
			throw new BertConfigurationException(key + " is wrong: " + ex.getMessage(), "Correct it", ex);
		}
	}

	static Dialect dialect(ApplicationContext context, String name, String key) {
		return Dialect.named(name)
			.or(() -> context.getBeanProvider(Dialect.class)
				.stream()
				.filter((dialect) -> dialect.name().equals(name))
				.findFirst())
			.orElseThrow(() -> new BertConfigurationException(
					key + " names the dialect '" + name + "', which does not exist",
					"Choose among " + Dialect.builtIn() + ", or define a Dialect bean with that name"));
	}

}
