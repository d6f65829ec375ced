package io.bertgateway.peers;

import java.util.List;
import java.util.Objects;

import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.rsocket.metadata.WellKnownMimeType;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.grpc.client.interceptor.security.BearerTokenAuthenticationInterceptor;
import org.springframework.http.MediaType;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.codec.cbor.JacksonCborDecoder;
import org.springframework.http.codec.cbor.JacksonCborEncoder;
import org.springframework.messaging.rsocket.RSocketRequester;
import org.springframework.security.rsocket.metadata.BearerTokenAuthenticationEncoder;
import org.springframework.security.rsocket.metadata.BearerTokenMetadata;
import org.springframework.util.MimeType;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.support.WebClientAdapter;
import org.springframework.web.service.invoker.HttpExchangeAdapter;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;

import io.bertgateway.core.Dialect;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.peers.proto.OrderServiceGrpc;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.spring.client.BertServiceProxyFactory;

/** Each server's own Java client, with its defaults. */
final class Clients {

	private static final String HOST = "127.0.0.1";

	private static final ParameterizedTypeReference<List<Order>> ORDERS = new ParameterizedTypeReference<>() {
	};

	private Clients() {
	}

	static OrdersClient of(String name, int port, String token) {
		String address = "://" + HOST + ":" + port;
		return switch (name) {
			case "bert" -> bert(BertClient.builder().address("tcp" + address).token(token));
			case "bert-multiplexed" -> bert(
					BertClient.builder().address("tcp" + address).token(token).multiplex(true).dialect(Dialect.ERLANG));
			case "bert-websocket" -> bert(BertClient.builder().address("ws" + address).token(token));
			case "grpc" -> grpc(port, token);
			case "rsocket" -> rsocket(port, token);
			case "webflux" -> http(WebClientAdapter.create(WebClient.builder()
				.baseUrl("http" + address)
				.defaultHeaders((headers) -> headers.setBearerAuth(token))
				.build()));
			// The JDK's client is the default where Reactor Netty is absent.
			case "mvc" -> http(RestClientAdapter.create(RestClient.builder()
				.requestFactory(new JdkClientHttpRequestFactory())
				.baseUrl("http" + address)
				.defaultHeaders((headers) -> headers.setBearerAuth(token))
				.build()));
			default -> throw new IllegalArgumentException("There is no client called " + name);
		};
	}

	private static OrdersClient bert(BertClient.Builder client) {
		return new BertServiceProxyFactory(client.build(), BertMapper.builder().build())
			.createClient(OrdersClient.OverBert.class);
	}

	private static OrdersClient http(HttpExchangeAdapter adapter) {
		return HttpServiceProxyFactory.builderFor(adapter).build().createClient(OrdersClient.OverHttp.class);
	}

	private static OrdersClient rsocket(int port, String token) {
		RSocketRequester requester = RSocketRequester.builder()
			.rsocketStrategies(
					(strategies) -> strategies.encoder(new JacksonCborEncoder(), new BearerTokenAuthenticationEncoder())
						.decoder(new JacksonCborDecoder()))
			.dataMimeType(MediaType.APPLICATION_CBOR)
			.setupMetadata(new BearerTokenMetadata(token),
					MimeType.valueOf(WellKnownMimeType.MESSAGE_RSOCKET_AUTHENTICATION.getString()))
			.tcp(HOST, port);
		return new OrdersClient() {

			@Override
			public Order confirm(Order order) {
				return Objects.requireNonNull(requester.route("confirm").data(order).retrieveMono(Order.class).block());
			}

			@Override
			public List<Order> confirmAll(List<Order> orders) {
				return Objects.requireNonNull(requester.route("confirm-all").data(orders).retrieveMono(ORDERS).block());
			}

		};
	}

	private static OrdersClient grpc(int port, String token) {
		OrderServiceGrpc.OrderServiceBlockingStub stub = OrderServiceGrpc
			.newBlockingStub(Grpc.newChannelBuilderForAddress(HOST, port, InsecureChannelCredentials.create())
				.intercept(new BearerTokenAuthenticationInterceptor(token))
				.build());
		return new OrdersClient() {

			@Override
			public Order confirm(Order order) {
				return Messages.orderOf(stub.confirm(Messages.messageOf(order)));
			}

			@Override
			public List<Order> confirmAll(List<Order> orders) {
				return Messages.ordersOf(stub.confirmAll(Messages.messageOf(orders)));
			}

		};
	}

}
