program Shop;

uses
  Forms,
  Main in 'forms\Main.pas' {MainForm};

label Again, 99;

procedure Later; forward;

function Twice(X: Integer): Integer; assembler;
asm
  add eax, eax
  cmp al, "a"
  jmp @end
@end:
end;

procedure TShape.TInner<T>.Draw;
  procedure Nested; begin end;
begin
  inherited;
  inherited Draw(1)[2].Free;
  Result := inherited Size + 1;
end;

begin
  var Count := 1.5e3;
  var A, B: Integer;
  const Greeting = '''
    It's here, with { braces } and (* stars *).
    ''';
  for var I: Integer := 10 downto 1 do
    for var Item in TList<Integer>.Create do Continue;
  Count := if A >= B then A else if A < 0 then -A else B shl 2;
  if (Sender is not TButton) and (A not in [1, 3..5]) then else Exit;
  if (A < B) or (B > C) then Run<Integer>(A < B, C > D);
  Word.Documents.Add(Template := 'x', , Visible := True).Range.End := 0;
  Run(
    function(X: Integer): Integer stdcall
    var Y: Integer;
    begin
      Result := X;
    end);
  case A of
    1, 2..3: ;
    4: if B = 0 then Halt else Beep
  else
    WriteLn(A:4, Count:8:2, 5.ToString, string(P^.Name), NameOf(A));
  end;
  try
    try
      raise EShop.Create('no') at ReturnAddress;
    except
      on E: EShop do raise;
      on Shop.EOther do ;
    else
      Log;
    end;
  finally
    with Form, Canvas do (Sender as TShape).&End := @Later;
  end;
Again:
  repeat
    while not Done do goto 99;
  until Grid(.1.) <> nil;
99:
end.
Notes after the final dot aren't read.
