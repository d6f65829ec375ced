package io.bertgateway.spring.module;

import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;

import io.bertgateway.jackson.BertBindingException;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.internal.function.WireNames;
import io.bertgateway.spring.internal.function.WireValue;

/**
 * Where each parameter of a method comes from: the wire, the caller's login, or a stream.
 */
final class Parameters {

	private final SuppliedParameter.Source[] sources;

	private final List<WireValue> arguments = new ArrayList<>();

	/**
	 * For each parameter its position among the arguments, from 1, or 0 if it is none.
	 */
	private final int[] positions;

	private int streamIndex = -1;

	private boolean inputStream;

	Parameters(FunctionMethod method, ParameterKinds kinds, WireValue result) {
		this.positions = new int[method.getMethodParameters().length];
		this.sources = new SuppliedParameter.Source[this.positions.length];
		for (MethodParameter parameter : method.getMethodParameters()) {
			SuppliedParameter supplied = kinds.supplierOf(parameter);
			this.sources[parameter.getParameterIndex()] = (supplied != null) ? supplied.sourceFor(parameter)
					: addArgument(parameter, kinds.readerOf(method, parameter).bindingFor(method, parameter, result));
			if (supplied instanceof ByteStreamParameter) {
				if (this.streamIndex >= 0) {
					throw new BertConfigurationException(method + " takes two byte streams",
							"Take one: a request has no more");
				}
				this.streamIndex = parameter.getParameterIndex();
				this.inputStream = parameter.getParameterType() == InputStream.class;
			}
		}
	}

	private SuppliedParameter.Source addArgument(MethodParameter parameter, WireParameter.Binding binding) {
		int index = this.arguments.size();
		this.positions[parameter.getParameterIndex()] = index + 1;
		this.arguments.add(new WireValue(WireNames.of(parameter.getParameter().getName()), binding.type(), parameter,
				FunctionMethod.isNullable(parameter), binding.view()));
		WireParameter.Reader reader = binding.reader();
		return (call) -> {
			try {
				return reader.read(call.arguments().get(index), call.dialect());
			}
			catch (BertBindingException ex) {
				throw misfit(call, parameter.getParameterIndex(), ex.getOriginalMessage());
			}
			catch (WireParameter.Misfit ex) {
				throw misfit(call, parameter.getParameterIndex(), ex.getMessage());
			}
		};
	}

	BertRpcException misfit(BertCall call, int parameter, @Nullable String problem) {
		int position = (parameter >= 0) ? this.positions[parameter] : 0;
		return new BertServerException(422, ((position > 0) ? "argument " + position : "the arguments") + " of "
				+ call.describe() + ": " + problem);
	}

	/** Tells whether a call of this arity leaves a parameter to its default. */
	boolean isOmitted(int parameter, int arity) {
		return this.positions[parameter] > arity;
	}

	/** Returns the values of all parameters but the stream and those left out. */
	@Nullable Object[] bind(BertCall call, int arity) {
		@Nullable Object[] values = new Object[this.positions.length];
		for (int i = 0; i < values.length; i++) {
			if (i != this.streamIndex && !isOmitted(i, arity)) {
				values[i] = this.sources[i].valueFor(call);
			}
		}
		return values;
	}

	void addStream(@Nullable Object[] values, BertCall call) {
		if (this.streamIndex >= 0) {
			values[this.streamIndex] = this.sources[this.streamIndex].valueFor(call);
		}
	}

	List<WireValue> arguments(int arity) {
		return List.copyOf(this.arguments.subList(0, arity));
	}

	int fullArity() {
		return this.arguments.size();
	}

	boolean readsStream() {
		return this.streamIndex >= 0;
	}

	boolean readsInputStream() {
		return this.inputStream;
	}

}
