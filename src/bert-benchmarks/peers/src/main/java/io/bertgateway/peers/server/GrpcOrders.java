package io.bertgateway.peers.server;

import io.grpc.stub.StreamObserver;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Profile;
import org.springframework.grpc.server.GlobalServerInterceptor;
import org.springframework.grpc.server.security.AuthenticationProcessInterceptor;
import org.springframework.grpc.server.security.GrpcSecurity;
import org.springframework.security.config.Customizer;
import org.springframework.stereotype.Service;

import io.bertgateway.peers.Messages;
import io.bertgateway.peers.Orders;
import io.bertgateway.peers.Tokens;
import io.bertgateway.peers.proto.OrderList;
import io.bertgateway.peers.proto.OrderMessage;
import io.bertgateway.peers.proto.OrderServiceGrpc;

/** gRPC's unary calls, whose messages are copied to and from the bean's records. */
@Service
@Profile("grpc")
class GrpcOrders extends OrderServiceGrpc.OrderServiceImplBase {

	private final Orders orders;

	GrpcOrders(Orders orders) {
		this.orders = orders;
	}

	@Bean
	@GlobalServerInterceptor
	static AuthenticationProcessInterceptor grpcLogins(GrpcSecurity security) throws Exception {
		return security.authorizeRequests((requests) -> requests.allRequests().hasAuthority(Tokens.AUTHORITY))
			.oauth2ResourceServer((server) -> server.jwt(Customizer.withDefaults()))
			.build();
	}

	@Override
	public void confirm(OrderMessage request, StreamObserver<OrderMessage> response) {
		response.onNext(Messages.messageOf(this.orders.confirm(Messages.orderOf(request))));
		response.onCompleted();
	}

	@Override
	public void confirmAll(OrderList request, StreamObserver<OrderList> response) {
		response.onNext(Messages.messageOf(this.orders.confirmAll(Messages.ordersOf(request))));
		response.onCompleted();
	}

}
