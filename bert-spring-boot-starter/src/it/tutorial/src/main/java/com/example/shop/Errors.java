package com.example.shop;

import java.util.NoSuchElementException;

import io.bertgateway.rpc.BertError;
import io.bertgateway.spring.annotation.BertExceptionHandler;
import io.bertgateway.spring.annotation.BertModuleAdvice;

@BertModuleAdvice
class Errors {

	@BertExceptionHandler
	BertError unknown(NoSuchElementException exception) {
		return BertError.user(404, "UnknownSku", exception.getMessage());
	}

}
