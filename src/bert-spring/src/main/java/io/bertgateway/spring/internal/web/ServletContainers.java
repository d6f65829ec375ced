package io.bertgateway.spring.internal.web;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

import io.netty.channel.Channel;
import io.netty.util.NetUtil;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;

/** What the servlet API does not offer, from the container that has made an object. */
public final class ServletContainers {

	private static final String TOMCAT = "org.apache.catalina.";

	private static final String JETTY = "org.eclipse.jetty.ee11.";

	private ServletContainers() {
	}

	/** Returns how a server's own request came, or null if it is no servlet request. */
	public static @Nullable Arrival arrivalOf(@Nullable Object nativeRequest) {
		if (!(unwrap(nativeRequest) instanceof HttpServletRequest request)) {
			return null;
		}
		return (request.getAttribute(Arrival.class.getName()) instanceof Arrival noted) ? noted
				: Arrival.of(request, isOf(JETTY, request) ? JettySocket.peerOf(request) : addressOf(request));
	}

	/** Returns the address that a request reports, if it is an IP address. */
	static @Nullable InetSocketAddress addressOf(HttpServletRequest request) {
		InetAddress host = NetUtil
			.createInetAddressFromIpAddressString(Objects.requireNonNullElse(request.getRemoteAddr(), ""));
		// A forwarded header can name any number.
		return (host != null) ? new InetSocketAddress(host, Math.max(request.getRemotePort(), 0) & 0xFFFF) : null;
	}

	/**
	 * Has the connection handed over once a response of status 101 has left.
	 * @return false if this server cannot do that
	 */
	static boolean upgrade(Object nativeRequest, Consumer<Channel> onOpen) {
		if (!(unwrap(nativeRequest) instanceof HttpServletRequest request)) {
			return false;
		}
		if (isOf(JETTY, request)) {
			JettySocket.upgrade(request, onOpen);
			return true;
		}
		try {
			if (isOf(TOMCAT, request)) {
				TomcatSocket.upgrade(request, onOpen);
				return true;
			}
			return false;
		}
		catch (IOException | ServletException ex) {
			throw new IllegalStateException("Tomcat has refused to upgrade a connection", ex);
		}
	}

	/** A container ends a session that has timed out only at its next sweep. */
	static boolean hasExpired(HttpSession session) {
		if (isOf(JETTY, session)) {
			return JettySocket.hasExpired(session);
		}
		long patience = TimeUnit.SECONDS.toMillis(session.getMaxInactiveInterval());
		return patience > 0 && System.currentTimeMillis() - session.getLastAccessedTime() >= patience;
	}

	private static boolean isOf(String container, Object object) {
		return object.getClass().getName().startsWith(container);
	}

	private static @Nullable Object unwrap(@Nullable Object request) {
		return (request instanceof ServletRequestWrapper wrapper) ? unwrap(wrapper.getRequest()) : request;
	}

}
