package io.bertgateway.shop;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Description;
import reactor.core.publisher.Flux;

import io.bertgateway.jackson.annotation.BertRecord;
import io.bertgateway.jackson.annotation.BertTuple;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

/**
 * The back end of the Vite application. It lies outside the packages that are scanned.
 */
@BertModule
@Description("Sells tea.")
public class Shop {

	@BertFunction
	@Description("Places an order. */ @ts-ignore")
	Order placeOrder(@Valid NewOrder order) {
		return new Order((1L << 53) + 1, order.customerName(), order.lines(), Status.OPEN, order.note(),
				Instant.ofEpochSecond(1), 7);
	}

	@BertFunction
	Flux<Status> track(long orderId) {
		return (orderId == (1L << 53) + 1) ? Flux.just(Status.values()) : Flux.empty();
	}

	@BertFunction
	byte[] reverse(byte[] bytes) {
		byte[] reversed = new byte[bytes.length];
		for (int i = 0; i < bytes.length; i++) {
			reversed[i] = bytes[bytes.length - 1 - i];
		}
		return reversed;
	}

	@BertFunction
	Map<Long, Boolean> stock(List<Long> ids) {
		Map<Long, Boolean> stock = new LinkedHashMap<>();
		ids.forEach((id) -> stock.put(id, id == 1));
		return stock;
	}

	@BertFunction
	Map<Status, Double> totals(Map<Status, Double> totals) {
		return totals;
	}

	@BertFunction
	Payment pay(Payment payment) {
		return payment;
	}

	@BertFunction
	Category file(Category category) {
		return category;
	}

	@BertFunction
	Finding locate(Point point) {
		return (point.x() > 0) ? new Found(point) : new Missing();
	}

	enum Status {

		OPEN, PAID

	}

	record Line(String sku, double unitPrice) {
	}

	record NewOrder(@NotBlank String customerName, List<Line> lines, @Nullable String note) {
	}

	record Order(long id, String customerName, List<Line> lines, Status status, @Nullable String note, Instant placedAt,
			@JsonIgnore int margin) {
	}

	record Category(String name, List<Category> children) {
	}

	@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
	sealed interface Payment {

	}

	@JsonTypeName("card")
	record Card(String lastDigits) implements Payment {
	}

	@JsonTypeName("invoice")
	record Invoice(BigDecimal amountDue) implements Payment {
	}

	@BertTuple
	record Point(int x, int y) {
	}

	sealed interface Finding {

	}

	@BertRecord
	record Found(Point point) implements Finding {
	}

	@BertRecord
	record Missing() implements Finding {
	}

}
