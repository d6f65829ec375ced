package io.bertgateway.autoconfigure.codec;

import java.lang.reflect.Type;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.simp.SimpMessageHeaderAccessor;
import org.springframework.messaging.simp.SimpMessageType;
import org.springframework.messaging.simp.SimpMessagingTemplate;
import org.springframework.messaging.simp.config.MessageBrokerRegistry;
import org.springframework.messaging.simp.stomp.StompCommand;
import org.springframework.messaging.simp.stomp.StompFrameHandler;
import org.springframework.messaging.simp.stomp.StompHeaders;
import org.springframework.messaging.simp.stomp.StompSession;
import org.springframework.messaging.simp.stomp.StompSessionHandlerAdapter;
import org.springframework.stereotype.Controller;
import org.springframework.web.client.RestClient;
import org.springframework.web.socket.client.standard.StandardWebSocketClient;
import org.springframework.web.socket.config.annotation.EnableWebSocketMessageBroker;
import org.springframework.web.socket.config.annotation.StompEndpointRegistry;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;
import org.springframework.web.socket.messaging.WebSocketStompClient;

import io.bertgateway.autoconfigure.codec.ShopApplication.Item;
import io.bertgateway.spring.codec.BertMediaTypes;
import io.bertgateway.spring.codec.BertMessageConverter;

import static org.assertj.core.api.Assertions.assertThat;

class ServletConverterTests extends ConverterContract {

	@BeforeAll
	void start() {
		this.context = ShopApplication.start(WebApplicationType.SERVLET, List.of(Broker.class),
				"bert.codec.limits.max-depth=8", "bert.codec.limits.max-message-size=4KB");
	}

	@Override
	RestClient restClient() {
		return this.context.getBean(RestClient.Builder.class).baseUrl(ShopApplication.url(this.context)).build();
	}

	@Test
	void stompCarriesBase64() throws Exception {
		CompletableFuture<Object> answer = new CompletableFuture<>();
		WebSocketStompClient client = new WebSocketStompClient(new StandardWebSocketClient());
		client.setMessageConverter(this.context.getBean(BertMessageConverter.class));
		StompSession session = client.connectAsync(ShopApplication.url(this.context).replace("http", "ws") + "/stomp",
				new StompSessionHandlerAdapter() {
					@Override
					public void handleException(StompSession session, StompCommand command, StompHeaders headers,
							byte[] payload, Throwable failure) {
						answer.completeExceptionally(failure);
					}
				})
			.get(30, TimeUnit.SECONDS);

		session.subscribe("/topic/first", new StompFrameHandler() {
			@Override
			public Type getPayloadType(StompHeaders headers) {
				return Item.class;
			}

			@Override
			public void handleFrame(StompHeaders headers, Object payload) {
				answer.complete(payload);
			}
		});
		StompHeaders headers = new StompHeaders();
		headers.setDestination("/app/items");
		headers.setContentType(BertMediaTypes.BERT_BASE64);
		session.send(headers, List.of(ShopApplication.TEA));
		assertThat(answer.get(30, TimeUnit.SECONDS)).isEqualTo(ShopApplication.TEA);
		session.disconnect();
	}

	@Configuration(proxyBeanMethods = false)
	@EnableWebSocketMessageBroker
	@Import(Forwarder.class)
	static class Broker implements WebSocketMessageBrokerConfigurer {

		@Override
		public void registerStompEndpoints(StompEndpointRegistry registry) {
			registry.setPreserveReceiveOrder(true).addEndpoint("/stomp");
		}

		@Override
		public void configureMessageBroker(MessageBrokerRegistry registry) {
			registry.setApplicationDestinationPrefixes("/app").enableSimpleBroker("/topic");
		}

	}

	@Controller
	record Forwarder(SimpMessagingTemplate template) {
		@MessageMapping("/items")
		void first(List<Item> items) {
			SimpMessageHeaderAccessor headers = SimpMessageHeaderAccessor.create(SimpMessageType.MESSAGE);
			headers.setContentType(BertMediaTypes.BERT_BASE64);
			headers.setLeaveMutable(true);
			this.template.convertAndSend("/topic/first", items.get(0), headers.getMessageHeaders());
		}
	}

}
