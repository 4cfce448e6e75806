program Main;

{$mode objfpc}{$H+}

type
  TShort = string[3];

  TBase = class
  private
    procedure Greet;
  end;

  TChild = class(TBase)
    procedure Greet;
  end;

procedure Print(const S: TShort);
begin
  WriteLn(S + '!');
end;

procedure Say(S: TShort);
begin
  Print(S);
end;

procedure Count(N: Integer);
begin
  WriteLn(N + 1);
end;

procedure Reset(out S: string; N: Integer);
begin
  Count(N);
end;

procedure TBase.Greet;
begin
  Count(7);
end;

procedure TChild.Greet;
begin
  inherited;
end;

var
  Long: ShortString;
  S: string;

begin
  Long := 'abcdef';
  Say(Long);
  S := 'set';
  Reset(S, 1);
  WriteLn(S);
  TChild.Create.Greet;
end.
