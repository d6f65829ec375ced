package io.bertgateway.forms;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.security.Principal;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

import com.fasterxml.jackson.annotation.JsonClassDescription;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import jakarta.validation.Valid;
import jakarta.validation.constraints.AssertFalse;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Future;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Negative;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Null;
import jakarta.validation.constraints.Past;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import org.hibernate.validator.constraints.CreditCardNumber;
import org.hibernate.validator.constraints.EAN;
import org.hibernate.validator.constraints.ISBN;
import org.hibernate.validator.constraints.Length;
import org.hibernate.validator.constraints.Range;
import org.hibernate.validator.constraints.URL;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Description;

import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermParser;
import io.bertgateway.jackson.annotation.BertRecord;
import io.bertgateway.jackson.annotation.BertStruct;
import io.bertgateway.jackson.annotation.BertTuple;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

/** Functions that are particular about their arguments, for the console's examples. */
@BertModule
@Description("Checks its arguments.")
public class Forms {

	/** What ends a string or starts code in one language or another. */
	public static final String AWKWARD_NAME = "what's \"$(echo a)\" `echo b` #{1} ${c} \\ é\u202e";

	/** The same in a term, with each kind of value that can be typed. */
	public static final String AWKWARD_TERM = """
			{<<"it's \\"$(echo a)\\" `echo b` #{1} ${c} \\\\ é\\x{202e}\\n!x"/utf8>>, 'a #{b}\\e', 'Elixir.Up', <<255, 0>>,
			 <<1:3>>, "list", [1 | 2], 2.0, 18446744073709551617, #{'__proto__' => nil, b => true}, #{{} => <<>>}}""";

	@BertFunction
	@Description("Places an order, and gives it back.")
	Order placeOrder(@Valid Order order) {
		return order;
	}

	@BertFunction
	@Description("<img src=x onerror=alert(1)>")
	void numbers(@Min(Long.MAX_VALUE - 1) long large, @Negative @Max(-10) byte small,
			@Range(min = -9, max = -3) int range,
			@DecimalMin(value = "0", inclusive = false) @DecimalMax("0.01") double rate,
			@Digits(integer = 3, fraction = 0) @DecimalMin("99.5") BigDecimal price, @Positive BigInteger big,
			@Digits(integer = 4, fraction = 0) String digits) {
	}

	@BertFunction
	void texts(@Size(min = 12, max = 14) String sized, @Length(max = 2) String brief,
			@Email(regexp = ".*@example\\.org") String address, @URL(protocol = "ftp") String url,
			@CreditCardNumber String card, @ISBN(type = ISBN.Type.ISBN_10) String book,
			@EAN(type = EAN.Type.EAN8) String article, char letter, @Size(min = 8) byte[] bytes, UUID id, URI uri) {
	}

	@BertFunction
	void patterns(@Pattern(regexp = "^\\+?[1-9]\\d{7,14}$") String phone,
			@Size(min = 10) @Pattern(regexp = "(?=.*\\d)(?=.*[A-Z])(?=.*[@#$%])\\S+") String strong,
			@Pattern(regexp = "\\p{Upper}{2}\\Q.*\\E(one|two)-\\1\\p{L}++") String odd) {
	}

	@BertFunction
	void times(@Past Instant then, @Future Instant soon, @Future LocalDateTime local, @Past OffsetDateTime offset,
			@Future YearMonth month, Duration duration) {
	}

	@BertFunction
	void containers(@Size(min = 3) Set<@Max(2) Integer> numbers, @Size(min = 2) Set<DayOfWeek> days,
			@Size(min = 2) Map<@NotBlank String, @Positive Double> prices, Map<Long, List<String>> names,
			@Size(max = 0) List<String> none, Optional<String> perhaps) {
	}

	@BertFunction
	void flags(@AssertTrue boolean agreed, @AssertFalse boolean banned, @Null String absent) {
	}

	@BertFunction
	void trees(@Valid Category category, @Valid Formula formula) {
	}

	@BertFunction
	void tuples(Point point, Place place, Tea tea) {
	}

	@BertFunction
	int add(int a) {
		return a;
	}

	@BertFunction
	int add(int a, int b) {
		return a + b;
	}

	@BertFunction
	String register(String user, String password) {
		return user + ":" + password;
	}

	@BertFunction(AWKWARD_NAME)
	String compare(int number, Term term, @Nullable Principal caller) {
		boolean intact = number == -1 && term.equals(TermParser.create().parse(AWKWARD_TERM));
		return (intact ? "intact" : term) + " from " + ((caller != null) ? caller.getName() : "nobody");
	}

	@JsonClassDescription("What a customer asks for.")
	record Order(@NotBlank String customerName, @Email @JsonPropertyDescription("Where the receipt goes.") String email,
			@NotEmpty List<@Valid Line> lines, @Future @JsonFormat(pattern = "dd.MM.yyyy") LocalDate deliverOn,
			@Nullable DayOfWeek repeatOn) {
	}

	record Line(@Pattern(regexp = "[A-Z]{3}-\\d{4}") String sku, @Min(2) @Max(99) int quantity) {
	}

	record Category(String name, Category parent, @NotNull List<@Valid Category> children) {
	}

	@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
	sealed interface Formula {

	}

	@JsonTypeName("addition")
	record Addition(@NotNull @Valid Formula left, @NotNull @Valid Formula right) implements Formula {
	}

	@JsonTypeName("constant")
	record Constant(double value) implements Formula {
	}

	@BertTuple
	record Point(int x, int y) {
	}

	@BertRecord
	record Place(String name, Point point) {
	}

	@BertStruct("Shop.Tea")
	record Tea(String name) {
	}

}
