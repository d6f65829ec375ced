package io.bertgateway.spring.module;

import java.util.Iterator;

import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import org.springframework.core.GenericTypeResolver;
import tools.jackson.databind.JavaType;

import io.bertgateway.jackson.BertProperty;
import io.bertgateway.spring.internal.function.WireNames;

/** Says where a constraint is violated, in the names that the caller has sent. */
record ViolationText(PropertyNames names) {

	private static final int MAX_LENGTH = 500;

	/**
	 * Describes a violation.
	 * @param validated the parameter that was validated on its own, or -1
	 * @param prefix the way from that parameter to the validated object
	 */
	MethodChecks.Violation describe(FunctionMethod method, ConstraintViolation<?> violation, int validated,
			String prefix) {
		int parameter = validated;
		JavaType owner = (validated >= 0) ? this.names.typeOf(violation.getRootBeanClass()) : null;
		StringBuilder path = new StringBuilder(prefix);
		for (Iterator<Path.Node> nodes = violation.getPropertyPath().iterator(); nodes.hasNext();) {
			Path.Node node = nodes.next();
			if (node.getKind() == ElementKind.PARAMETER) {
				parameter = node.as(Path.ParameterNode.class).getParameterIndex();
				owner = this.names.typeOf(GenericTypeResolver.resolveType(
						method.getMethodParameters()[parameter].getGenericParameterType(),
						method.getContainingClass()));
			}
			if (node.getIndex() != null) {
				path.append('[').append(node.getIndex()).append(']');
			}
			if (node.getKind() == ElementKind.PROPERTY) {
				BertProperty property = (owner != null) ? this.names.sent(owner, node.getName()) : null;
				if (property == null && !nodes.hasNext() && violation.getLeafBean() != null) {
					// The property belongs to a subtype of what is declared.
					property = this.names.sent(this.names.typeOf(violation.getLeafBean().getClass()), node.getName());
				}
				path.append(path.isEmpty() ? "" : ".")
					.append((property != null) ? property.wireName() : WireNames.of(node.getName()));
				owner = (property != null) ? property.type() : null;
			}
		}
		String message = (path.isEmpty() ? "" : path + " ") + violation.getMessage();
		return new MethodChecks.Violation(parameter, message.substring(0, Math.min(message.length(), MAX_LENGTH)));
	}

}
