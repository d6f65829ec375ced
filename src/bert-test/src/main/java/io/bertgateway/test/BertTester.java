package io.bertgateway.test;

import java.time.Duration;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.util.Assert;

import io.bertgateway.core.Dialect;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.spring.annotation.BertModuleAdvice;
import io.bertgateway.spring.internal.security.Identities;
import io.bertgateway.spring.module.BeanModules;

/**
 * Calls modules from a test, and checks their answers:
 * {@code tester.call("Calc", "sum", 1, 2).expectReply(3)}. Requests pass through the same
 * access checks, binding and error mapping as a client's. A failed expectation is a plain
 * {@link AssertionError}, so any test framework will do.
 * <p>
 * A tester is immutable and holds nothing that must be closed. Each request is a
 * conversation of its own, in the dialect {@code erlang} unless another is chosen.
 * Without a socket, and unless told otherwise, it calls as the user in the thread's
 * security context, such as one from {@code @WithMockUser}.
 */
public final class BertTester {

	private final Driver driver;

	private final BertMapper mapper;

	private final Caller caller;

	private BertTester(Driver driver, BertMapper mapper, Caller caller) {
		this.driver = driver;
		this.mapper = mapper;
		this.caller = caller;
	}

	/**
	 * Returns a tester for some {@link BertModule} objects, and any
	 * {@link BertModuleAdvice}, with no application. The modules are public, and their
	 * method security applies.
	 */
	public static BertTester forModules(Object... beans) {
		GenericApplicationContext context = new GenericApplicationContext();
		for (int i = 0; i < beans.length; i++) {
			context.getBeanFactory().registerSingleton(beans[i].getClass().getName() + "#" + i, beans[i]);
		}
		context.refresh();
		BertMapper mapper = new BertMapper();
		BeanModules found = new BeanModules(context, mapper);
		Map<String, RpcModule> modules = found.annotated();
		Assert.notEmpty(modules, "None of the objects has the annotation @BertModule");
		return new BertTester(new LocalDriver(() -> {
			Gateway.Builder gateway = Gateway.builder().exceptionMapper(found.exceptionMapper());
			modules.forEach((name, module) -> gateway.module(name, module).publicModules(name));
			return gateway.build();
		}, true), mapper, Caller.DEFAULT);
	}

	/** Returns a tester for an application's gateway that uses no socket. */
	public static BertTester create(ApplicationContext context) {
		return create(context.getBean(Gateway.class)).withMapper(mapperOf(context));
	}

	/** Returns a tester for a gateway that uses no socket. */
	public static BertTester create(Gateway gateway) {
		return new BertTester(new LocalDriver(() -> gateway, false), new BertMapper(), Caller.DEFAULT);
	}

	/**
	 * Returns a tester that connects to a running application on this machine, at
	 * whichever port it has been given.
	 * @throws IllegalStateException if the application does not serve that transport
	 */
	public static BertTester connect(ApplicationContext context, Transport transport) {
		return connect(transport.addressIn(context.getEnvironment())).withMapper(mapperOf(context));
	}

	/**
	 * Returns a tester that connects to an address such as {@code tcp://localhost:9484}.
	 */
	public static BertTester connect(String address) {
		return new BertTester(new SocketDriver(address), new BertMapper(), Caller.DEFAULT);
	}

	private static BertMapper mapperOf(ApplicationContext context) {
		return context.getBeanProvider(BertMapper.class).getIfUnique(BertMapper::new);
	}

	/**
	 * Calls as a user with these authorities, such as {@code MODULE_Calc}, without a
	 * login.
	 */
	public BertTester as(String name, String... authorities) {
		return as(UsernamePasswordAuthenticationToken.authenticated(name, null,
				AuthorityUtils.createAuthorityList(authorities)));
	}

	/** Calls as one of Spring Security's authentications, without a login. */
	public BertTester as(Authentication authentication) {
		return as(Identities.of(authentication));
	}

	/**
	 * Calls as any identity, without a login.
	 * @throws IllegalStateException over a socket, where only {@link #withToken} can give
	 * one
	 */
	public BertTester as(Identity identity) {
		Assert.state(this.driver instanceof LocalDriver,
				"A server takes no identity on trust over a socket: log in with withToken, or use BertTester.create");
		return with(this.caller.as(identity, null));
	}

	/** Logs in before each request, with a string or any term. */
	public BertTester withToken(Object token) {
		return with(this.caller.as(Identity.ANONYMOUS, values().toTerm(token)));
	}

	/** Talks in another dialect, to see what its clients see. */
	public BertTester withDialect(Dialect dialect) {
		return with(this.caller.talking(dialect, this.caller.timeout()));
	}

	/** Sets how long to wait for an answer. The default is ten seconds. */
	public BertTester withTimeout(Duration timeout) {
		return with(this.caller.talking(this.caller.dialect(), timeout));
	}

	/** Sets what converts the test's arguments and expected values. */
	public BertTester withMapper(BertMapper mapper) {
		return new BertTester(this.driver, mapper, this.caller);
	}

	private BertTester with(Caller changed) {
		return new BertTester(this.driver, this.mapper, changed);
	}

	/** Makes a call with Java values or terms, and waits for its answer. */
	public CallResult call(String module, String function, @Nullable Object... arguments) {
		Request request = request(module, function, arguments);
		try {
			return new CallResult(request, values(), this.driver.call(request), null);
		}
		catch (BertRpcException ex) {
			return new CallResult(request, values(), null, ex.error());
		}
	}

	/** Makes a cast, and waits until it is accepted or refused. */
	public CastResult cast(String module, String function, @Nullable Object... arguments) {
		Request request = request(module, function, arguments);
		try {
			this.driver.cast(request);
			return new CastResult(request, null);
		}
		catch (BertRpcException ex) {
			return new CastResult(request, ex.error());
		}
	}

	/** Prepares a subscription. Each expectation subscribes anew. */
	public SubscriptionResult subscribe(String module, String function, @Nullable Object... arguments) {
		return new SubscriptionResult(request(module, function, arguments), values(), this.driver);
	}

	private Request request(String module, String function, @Nullable Object[] arguments) {
		return new Request(currentCaller(), module, function, values().toArguments(arguments));
	}

	/** Spring Security's test annotations leave their user in the thread's context. */
	private Caller currentCaller() {
		if (this.caller.chosen() || !(this.driver instanceof LocalDriver)) {
			return this.caller;
		}
		Authentication user = SecurityContextHolder.getContext().getAuthentication();
		return (user != null) ? this.caller.as(Identities.of(user), null) : this.caller;
	}

	private Values values() {
		return new Values(this.mapper, this.caller.dialect());
	}

}
