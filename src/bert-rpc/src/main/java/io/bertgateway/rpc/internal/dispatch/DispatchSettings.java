package io.bertgateway.rpc.internal.dispatch;

import java.util.List;
import java.util.Set;

import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.limits.RateStore;
import io.bertgateway.rpc.module.Authenticator;
import io.bertgateway.rpc.module.BertInterceptor;
import io.bertgateway.rpc.module.ErrorDetail;
import io.bertgateway.rpc.module.ExceptionMapper;

/** What a {@link Dispatcher} is made of. The gateway's builder describes each part. */
public record DispatchSettings(List<Route> routes, GatewayLimits limits, Authenticator authenticator, RateStore rates,
		List<BertInterceptor> interceptors, List<ExceptionMapper> mappers, ErrorDetail errorDetail,
		boolean ernieWording, List<String> callbacks, CallObserver observer) {

	/** The names of the modules that every dispatcher has. */
	public static final Set<String> RESERVED_MODULES = Set.of(BuiltInNames.AUTH_MODULE, MetaModule.NAME);

}
