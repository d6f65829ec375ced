package io.bertgateway.spring.codec;

import java.util.Map;

import org.junit.jupiter.api.Test;
import org.springframework.messaging.Message;
import org.springframework.messaging.MessageHeaders;
import org.springframework.messaging.converter.MessageConversionException;
import org.springframework.messaging.support.MessageBuilder;

import io.bertgateway.jackson.BertMapper;
import io.bertgateway.testing.Erlang;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class BertMessageConverterTests {

	private static final MessageHeaders BASE64 = new MessageHeaders(
			Map.of(MessageHeaders.CONTENT_TYPE, BertMediaTypes.BERT_BASE64_VALUE));

	private final BertMessageConverter converter = new BertMessageConverter(new BertMapper());

	@Test
	void base64MayBeAString() {
		this.converter.setSerializedPayloadClass(String.class);
		Message<?> message = this.converter.toMessage(7, BASE64);
		assertThat(message.getPayload()).isEqualTo("g2EH");
		assertThat(this.converter.fromMessage(message, Long.class)).isEqualTo(7L);
	}

	@Test
	void aMessageWithoutAContentTypeIsLeftAloneUnlessAskedFor() {
		Message<byte[]> message = MessageBuilder.withPayload(Erlang.bytes(131, 97, 7)).build();
		assertThat(this.converter.fromMessage(message, Long.class)).isNull();
		this.converter.setStrictContentTypeMatch(false);
		assertThat(this.converter.fromMessage(message, Long.class)).isEqualTo(7L);
	}

	@Test
	void failuresNameTheirCause() {
		assertThatExceptionOfType(MessageConversionException.class)
			.isThrownBy(() -> this.converter.fromMessage(MessageBuilder.createMessage("g2EH", BASE64), String.class))
			.withMessageContaining("expected a string, found 7");
		assertThatExceptionOfType(MessageConversionException.class)
			.isThrownBy(() -> this.converter.toMessage(Double.NaN, BASE64))
			.withMessageContaining("NaN");
	}

}
