package io.bertgateway.examples;

import java.util.concurrent.TimeoutException;

import org.springframework.stereotype.Component;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.ExceptionMapper;

@Component
class Timeouts implements ExceptionMapper {

	@Override
	public BertError map(Throwable exception, BertCall call) {
		return (exception instanceof TimeoutException) ? BertError.user(408, "TryAgain", call.module() + " is busy")
				: null;
	}

}
