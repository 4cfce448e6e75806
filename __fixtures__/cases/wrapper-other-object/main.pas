program Main;

{$mode objfpc}{$H+}

type
  TBase = class
    Total: Integer;
    procedure Add(N: Integer);
  end;

  TCounter = class(TBase)
  private
    procedure Bump;
  public
    procedure Run(Other: TBase);
  end;

procedure TBase.Add(N: Integer);
begin
  Total := Total + N;
end;

procedure TCounter.Bump;
begin
  Add(1);
end;

procedure TCounter.Run(Other: TBase);
begin
  with Other do
    Bump;
  WriteLn(Total, Other.Total);
end;

begin
  TCounter.Create.Run(TBase.Create);
end.
