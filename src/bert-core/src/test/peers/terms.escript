#!/usr/bin/env escript
%% The Erlang side of ErlangTerms. Its files hold byte strings, each after its 4-byte length.
-mode(compile).

main(["generate", Seed, Count, Scope, Out]) ->
    rand:seed(exsss, list_to_integer(Seed)),
    put(identifiers, Scope =:= "all"),
    Terms = edges() ++ [term(rand:uniform(5) - 1) || _ <- lists:seq(1, list_to_integer(Count))],
    write(Out, lists:append(lists:zipwith(fun sample/2, Terms, [0 | lists:droplast(Terms)])));
main(["sort", In, Out]) ->
    write(Out, [canonical(T) || T <- lists:sort([binary_to_term(B) || B <- read(In)])]);
main([Command, In, Out]) ->
    write(Out, [try canonical(apply_to(Command, B)) catch _:_ -> <<>> end || B <- read(In)]).

apply_to("decode", Bytes) ->
    binary_to_term(Bytes);
apply_to("parse", Text) ->
    {ok, Term} = erl_parse:parse_term(tokens(Text)),
    Term;
apply_to("evaluate", Text) ->
    {ok, Expressions} = erl_parse:parse_exprs(tokens(Text)),
    {value, Term, _} = erl_eval:exprs(Expressions, []),
    Term.

tokens(Text) ->
    {ok, Tokens, _} = erl_scan:string(unicode:characters_to_list(Text) ++ "\n."),
    Tokens.

read(File) ->
    {ok, All} = file:read_file(File),
    [Item || <<Size:32, Item:Size/binary>> <= All].

write(File, Items) ->
    ok = file:write_file(File, [[<<(byte_size(Item)):32>>, Item] || Item <- Items]).

canonical(Term) -> term_to_binary(Term, [{minor_version, 2}]).

sample(Term, Previous) ->
    Order = if Term < Previous -> -1; Term > Previous -> 1; true -> 0 end,
    [canonical(Term),
     term_to_binary(Term, [{minor_version, 0}]),
     term_to_binary(Term, [{minor_version, 1}]),
     term_to_binary(Term, [{minor_version, 2}, {compressed, rand:uniform(9)}]),
     unicode:characters_to_binary(io_lib:format("~tw", [Term])),
     <<Order/signed>>].

edges() ->
    Integers = [Sign * (1 bsl Bits) + Step
                || Bits <- [0, 7, 8, 27, 31, 32, 53, 63, 64, 2040], Sign <- [1, -1], Step <- [-1, 0, 1]],
    Integers ++
    [0.0, -1.0 * 0, 0.1, 5.0e-324, 2.2250738585072014e-308, 1.7976931348623157e308, 9007199254740992.0, 1.0e23,
     '', 'end', 'a b', 'é', list_to_atom(lists:duplicate(255, $é)), list_to_atom(lists:duplicate(255, 16#1F600)),
     [], {}, #{}, <<>>, <<1:1>>, [a | b], [256], [1, 2 | 3], #{1 => a, 1.0 => b},
     lists:duplicate(65535, 7), lists:duplicate(65536, 7), erlang:make_tuple(255, a), erlang:make_tuple(256, a),
     maps:from_list([{N, N} || N <- lists:seq(1, 33)]), binary:copy(<<"abc">>, 30000)].

term(0) -> leaf(rand:uniform(case get(identifiers) of true -> 15; false -> 12 end));
term(Depth) ->
    case rand:uniform(12) of
        N when N =< 3 -> list_to_tuple(terms(Depth));
        N when N =< 6 -> terms(Depth);
        N when N =< 9 -> maps:from_list([{term(rand:uniform(Depth) - 1), V} || V <- terms(Depth)]);
        10 -> terms(Depth) ++ term(0);
        _ -> term(0)
    end.

terms(1) -> [term(0) || _ <- times(case rand:uniform(40) of 1 -> 50; _ -> 5 end)];
terms(Depth) -> [term(Depth - 1) || _ <- times(4)].

times(Most) -> lists:seq(1, rand:uniform(Most + 1) - 1).

one_of(Choices) -> lists:nth(rand:uniform(length(Choices)), Choices).

leaf(1) -> rand:uniform(300) - 20;
leaf(2) -> one_of([1, -1]) * rand:uniform(1 bsl rand:uniform(70));
leaf(3) -> one_of([1, -1]) * rand:uniform(1 bsl rand:uniform(300));
leaf(4) -> (rand:uniform(2000) - 1000) / one_of([1, 8, 10, 1000]);
leaf(5) ->
    <<Float/float>> = <<(rand:uniform(2) - 1):1, (rand:uniform(2047) - 1):11, (rand:uniform(1 bsl 52) - 1):52>>,
    Float;
leaf(6) -> one_of([ok, error, true, false, nil, undefined, 'Elixir.Mod', a@b, 'case']);
leaf(7) -> list_to_atom(text());
leaf(8) -> text();
leaf(9) -> unicode:characters_to_binary(text());
leaf(10) -> rand:bytes(rand:uniform(12) - 1);
leaf(11) -> Bits = rand:uniform(40), <<(rand:uniform(1 bsl Bits)):Bits>>;
leaf(12) -> erlang:make_fun(leaf(6), leaf(7), rand:uniform(256) - 1);
leaf(13) -> Free = term(0), one_of([fun() -> Free end, fun(X) -> {X, Free} end, fun main/1]);
leaf(_) ->
    <<131, Node/binary>> = canonical(one_of([a@host, 'é@host', b@host])),
    Creation = one_of([1, 3, 16#FFFFFFF0]),
    binary_to_term(one_of([
        <<131, 88, Node/binary, (rand:uniform(32767)):32, (rand:uniform(3)):32, Creation:32>>,
        <<131, 120, Node/binary, (rand:uniform(1 bsl one_of([20, 60]))):64, Creation:32>>,
        <<131, 90, 3:16, Node/binary, Creation:32, (rand:uniform(200000)):32, (rand:bytes(8))/binary>>])).

text() ->
    {First, Last} = one_of([{$a, $z}, {$a, $z}, {0, 127}, {32, 255}, {16#100, 16#D7FF}, {16#E000, 16#FFFD},
                            {16#1F600, 16#1F64F}]),
    [First + rand:uniform(Last - First + 1) - 1 || _ <- times(20)].
