package io.bertgateway.spring.internal.web;

import java.io.IOException;

import jakarta.servlet.ServletException;
import org.apache.catalina.Engine;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.core.StandardService;
import org.apache.catalina.valves.ValveBase;
import org.jspecify.annotations.Nullable;

/**
 * Notes a request's {@link Arrival}. It must come before {@code RemoteIpValve}, which
 * rewrites both the address and the header.
 */
public final class TomcatArrivals extends ValveBase {

	private TomcatArrivals() {
		super(true);
	}

	/**
	 * Gives the engine of a new connector its first valve. Spring Boot adds that other
	 * valve before any that it is given, and a pipeline can only be appended to.
	 */
	public static void install(Connector connector) {
		if (connector.getService() instanceof StandardService service) {
			addTo(service.getContainer());
			service.addPropertyChangeListener((change) -> addTo(change.getNewValue()));
		}
	}

	private static void addTo(@Nullable Object container) {
		if (container instanceof Engine engine) {
			engine.getPipeline().addValve(new TomcatArrivals());
		}
	}

	@Override
	public void invoke(Request request, Response response) throws IOException, ServletException {
		String path = request.getDecodedRequestURI();
		if (path != null && path.contains("/bert/")) {
			request.setAttribute(Arrival.class.getName(), Arrival.of(request, ServletContainers.addressOf(request)));
		}
		getNext().invoke(request, response);
	}

}
