#!/usr/bin/env escript
%% The Erlang side of the codec's tests.
%%
%%   terms.escript write SEED COUNT    prints a JSON array for each seeded term: its text, then its encodings
%%   terms.escript check SEED FILE     compares each line of FILE, encodings and then a text, with the same terms
%%   terms.escript opaque              prints terms that only Erlang can make
%%
%% Texts and encodings are in base64.
-mode(compile).

main(["write", Seed, Count]) ->
    seed(Seed),
    [write(term(4)) || _ <- lists:seq(1, list_to_integer(Count))];
main(["check", Seed, File]) ->
    seed(Seed),
    {ok, Content} = file:read_file(File),
    Lines = binary:split(Content, <<"\n">>, [global, trim]),
    [check(term(4), [base64:decode(F) || F <- binary:split(Line, <<" ">>, [global])]) || Line <- Lines],
    io:format("~b agree~n", [length(Lines)]);
main(["opaque"]) ->
    Free = self(),
    [write(T) || T <- [self(), hd(erlang:ports()), make_ref(), fun lists:map/2, fun() -> Free end]].

write(Term) ->
    Text = unicode:characters_to_binary(io_lib:format("~tp", [Term])),
    Forms = [term_to_binary(Term, Options) || Options <- [[{minor_version, 2}], [{minor_version, 1}],
                                                          [{minor_version, 0}], [compressed]]],
    io:format("[~s]~n", [lists:join(",", [[$", base64:encode(F), $"] || F <- [Text | Forms]])]).

check(Term, Fields) ->
    {Encodings, [Text]} = lists:split(length(Fields) - 1, Fields),
    {ok, Tokens, _} = erl_scan:string(unicode:characters_to_list(Text) ++ " ."),
    {ok, Parsed} = erl_parse:parse_term(Tokens),
    [T =:= Term orelse error({differs, Term, T}) || T <- [Parsed | [binary_to_term(E) || E <- Encodings]]].

seed(Seed) -> rand:seed(exsss, list_to_integer(Seed)).

term(0) -> leaf();
term(Depth) ->
    Some = fun() -> [term(Depth - 1) || _ <- lists:seq(1, rand:uniform(6) - 1)] end,
    case rand:uniform(16) of
        N when N =< 3 -> Some();
        N when N =< 6 -> list_to_tuple(Some());
        N when N =< 9 -> maps:from_list([{Key, term(Depth - 1)} || Key <- Some()]);
        10 -> [leaf() | Some()] ++ pick([tail, 7, <<1>>]);
        11 -> list_to_tuple(lists:seq(1, pick([255, 256])));
        _ -> leaf()
    end.

leaf() ->
    case rand:uniform(11) of
        1 -> rand:uniform(600) - 300;
        2 -> pick([1, -1]) * (1 bsl pick([8, 27, 31, 32, 53, 64, 2040, 2048])) + rand:uniform(3) - 2;
        3 -> (rand:uniform() - 0.5) * math:pow(10, rand:uniform(600) - 300);
        4 -> pick([0.0, 1.0, 0.1, 1.0e21, 5.0e-324, 1.7976931348623157e308]);
        5 -> pick([nil, true, false, ok, bert, '', '__proto__', 'end', 'Calc', a@b]);
        6 -> list_to_atom(text());
        7 -> unicode:characters_to_binary(text());
        8 -> rand:bytes(rand:uniform(80) - 1);
        9 -> <<(rand:uniform(1 bsl 20)):(rand:uniform(40))>>;
        10 -> binary_to_list(rand:bytes(rand:uniform(9)));
        11 -> text()
    end.

text() ->
    Alphabet = pick(["abc_XYZ 09", "a\"'\\\n\t\e\0~", [$a, 16#e9, 16#80, 16#ff], [$z, 16#20ac, 16#feff, 16#1f680]]),
    [pick(Alphabet) || _ <- lists:seq(1, pick([1, 3, 12, 64, 65, 255]))].

pick(Choices) -> lists:nth(rand:uniform(length(Choices)), Choices).
