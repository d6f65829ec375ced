#!/usr/bin/env escript
%% Erlang's own reading and printing of text.
%%   consult FILE       prints each term of the file in base64
%%   print COUNT FILE   writes seeded terms to the file as text, and prints each in base64
-mode(compile).

main(["consult", File]) ->
    {ok, Terms} = file:consult(File),
    lists:foreach(fun show/1, Terms);
main(["print", Count, File]) ->
    rand:seed(exsss, 7),
    Terms = [term(4) || _ <- lists:seq(1, list_to_integer(Count))],
    Text = [io_lib:format(pick(["~p.~n", "~tp.~n", "~w.~n", "~tw. "]), [Term]) || Term <- Terms],
    ok = file:write_file(File, unicode:characters_to_binary(Text)),
    lists:foreach(fun show/1, Terms).

show(Term) -> io:format("~s~n", [base64:encode(term_to_binary(Term))]).

term(Depth) ->
    case rand:uniform(if Depth =:= 0 -> 9; true -> 14 end) of
        1 -> rand:uniform(600) - 300;
        2 -> pick([1, -1]) * rand:uniform(1 bsl rand:uniform(300));
        3 -> (rand:uniform() - 0.5) * math:pow(10, rand:uniform(600) - 300);
        4 -> list_to_atom(text());
        5 -> text();
        6 -> unicode:characters_to_binary(text());
        7 -> << <<(rand:uniform(256) - 1)>> || _ <- some() >>;
        8 -> <<(rand:uniform(1 bsl 40)):(rand:uniform(40))>>;
        9 -> pick(['fun', 'end', [], fun lists:map/2, 0.0, 1.0e23, 5.0e-324]);
        10 -> [term(Depth - 1) | term(Depth - 1)];
        11 -> list_to_tuple([term(Depth - 1) || _ <- some()]);
        12 -> maps:from_list([{term(Depth - 1), term(Depth - 1)} || _ <- some()]);
        _ -> [term(Depth - 1) || _ <- some()]
    end.

text() ->
    {Low, High} = pick([{$a, $z}, {32, 126}, {0, 255}, {160, 255}, {16#400, 16#4FF}, {16#1F600, 16#1F640}]),
    [Low + rand:uniform(High - Low + 1) - 1 || _ <- some()].

some() -> lists:seq(1, rand:uniform(6) - 1).

pick(List) -> lists:nth(rand:uniform(length(List)), List).
