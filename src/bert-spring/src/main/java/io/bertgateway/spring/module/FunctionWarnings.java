package io.bertgateway.spring.module;

import java.util.List;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonView;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

import io.bertgateway.spring.internal.function.FunctionDeclaration.Delivery;
import io.bertgateway.spring.internal.function.JavaTypes;

/** Names at start-up what a method declares, and a function cannot honour. */
final class FunctionWarnings {

	private static final Log logger = LogFactory.getLog(BeanModules.class);

	private static final String SECURITY = "org.springframework.security.";

	private static final String WEB = "org.springframework.web.";

	/** The starts of the names of annotations that someone may rely on for protection. */
	private static final List<String> GUARDING = List.of(SECURITY, "jakarta.annotation.security.",
			"javax.annotation.security.", "jakarta.validation.", "javax.validation.", "org.springframework.validation.",
			"com.fasterxml.jackson.", "tools.jackson.", "io.bertgateway.jackson.",
			"org.springframework.beans.factory.annotation.Value", WEB + "bind.annotation.RequestHeader",
			WEB + "bind.annotation.CookieValue", WEB + "bind.annotation.RequestAttribute",
			WEB + "bind.annotation.SessionAttribute");

	/** Those among them that are applied, or that only mark other annotations. */
	private static final List<String> APPLIED = List.of(SECURITY + "access.prepost.",
			SECURITY + "access.annotation.Secured", SECURITY + "authorization.method.",
			SECURITY + "core.annotation.AuthenticationPrincipal", SECURITY + "core.annotation.CurrentSecurityContext",
			SECURITY + "core.parameters.P", "jakarta.annotation.security.RolesAllowed",
			"jakarta.annotation.security.PermitAll", "jakarta.annotation.security.DenyAll",
			"com.fasterxml.jackson.annotation.JsonView", "com.fasterxml.jackson.annotation.JacksonAnnotation");

	private static final List<String> VALIDATING = List.of("jakarta.validation.Valid", "jakarta.validation.Constraint",
			"jakarta.validation.constraint", "jakarta.validation.groups.", "jakarta.validation.ReportAsSingleViolation",
			"org.springframework.validation.annotation.Validated");

	private static final List<String> HTTP_RESULTS = List.of("org.springframework.http.HttpEntity",
			"org.springframework.http.HttpHeaders", "org.springframework.http.codec.ServerSentEvent",
			"org.springframework.http.converter.json.MappingJacksonValue", WEB + "servlet.ModelAndView",
			WEB + "servlet.View", WEB + "servlet.function.ServerResponse",
			WEB + "servlet.mvc.method.annotation.ResponseBodyEmitter",
			WEB + "servlet.mvc.method.annotation.StreamingResponseBody", WEB + "context.request.async.DeferredResult",
			WEB + "context.request.async.WebAsyncTask", WEB + "reactive.function.server.ServerResponse",
			WEB + "reactive.result.view.Rendering");

	private static final List<String> HTTP_PARAMETERS = List.of("org.springframework.http.HttpEntity",
			"org.springframework.http.HttpMessage", "jakarta.servlet.ServletRequest", "jakarta.servlet.ServletResponse",
			"jakarta.servlet.http.HttpSession", WEB + "server.ServerWebExchange", WEB + "server.WebSession",
			WEB + "context.request.WebRequest", WEB + "multipart.MultipartFile", "org.springframework.ui.Model",
			"org.springframework.validation.Errors");

	private FunctionWarnings() {
	}

	static void warn(String message) {
		logger.warn("The function " + message);
	}

	/**
	 * Inspects a method.
	 * @param validating whether constraints are checked
	 */
	static void inspect(FunctionMethod method, Parameters parameters, Results results, boolean validating) {
		for (String name : ignored(
				MergedAnnotations.from(method.getMethod(), MergedAnnotations.SearchStrategy.TYPE_HIERARCHY),
				validating)) {
			warn(method + " has @" + name + ", which is not applied to BERT-RPC calls");
		}
		if (AnnotatedElementUtils.hasAnnotation(method.getContainingClass(), JsonView.class)
				&& results.declared().view() == null) {
			warn(method + " is in a class with @JsonView, which is applied only on a method or a parameter");
		}
		if (method.getMethodParameters().length > 0 && hasBinder(method.getContainingClass())) {
			warn(method + " is in a class with @InitBinder, whose validators and field rules are not applied to"
					+ " BERT-RPC calls. Put constraints on the arguments");
		}
		for (MethodParameter parameter : method.getMethodParameters()) {
			String place = " on its parameter '" + parameter.getParameter().getName() + "'";
			boolean argument = parameters.isOmitted(parameter.getParameterIndex(), 0);
			for (String name : ignored(MergedAnnotations.from(parameter.getParameterAnnotations()), validating)) {
				warn(method + " has @" + name + place + ", which is not applied to BERT-RPC calls"
						+ (argument ? ": the caller chooses this argument" : ""));
			}
			if (argument && isAny(parameter.getParameterType(), HTTP_PARAMETERS)) {
				warn(method + " takes a " + parameter.getParameterType().getSimpleName()
						+ ", which a BERT-RPC call does not have. Take a BertCall, or the values that it needs");
			}
		}
		Class<?> result = results.declared().type().getRawClass();
		if (isAny(result, HTTP_RESULTS)) {
			warn(method + " returns a " + result.getSimpleName()
					+ ", which means nothing in BERT-RPC. Return the value itself, or a Mono, a Flux or a future");
		}
		else if (results.kind().deferred() && results.kind().delivery() != Delivery.BYTES
				&& (ReactiveResult.of(results.kind().valueType()) != null
						|| ByteStreamResult.of(results.kind().valueType()) != null)) {
			warn(method + " returns a " + result.getSimpleName() + " inside another holder, where it is not read."
					+ " Return one holder, or a Flux<DataBuffer> for bytes");
		}
	}

	private static boolean hasBinder(Class<?> type) {
		return Stream.of(ReflectionUtils.getAllDeclaredMethods(type))
			.anyMatch((method) -> AnnotatedElementUtils.isAnnotated(method, WEB + "bind.annotation.InitBinder"));
	}

	private static List<String> ignored(MergedAnnotations annotations, boolean validating) {
		return annotations.stream()
			.map((annotation) -> annotation.getType().getName())
			.filter((name) -> startsWithAny(name, GUARDING) && !startsWithAny(name, APPLIED)
					&& !(validating && startsWithAny(name, VALIDATING)))
			.distinct()
			.toList();
	}

	private static boolean startsWithAny(String name, List<String> prefixes) {
		return prefixes.stream().anyMatch(name::startsWith);
	}

	private static boolean isAny(Class<?> type, List<String> names) {
		return names.stream().anyMatch((name) -> JavaTypes.isA(type, name));
	}

}
