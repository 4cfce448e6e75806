program Main;

{$mode delphi}

type
  ITicker = interface
    procedure Tick;
  end;

  TCounter = class(TInterfacedObject)
  private
    FTotal: Integer;
    procedure Bump;
    procedure SetUp(N: Integer);
    procedure Tick;
    procedure Hook; virtual;
    function Doubled(N: Integer): Integer;
  public
    procedure Add(N: Integer); virtual;
    procedure Run(Other: TCounter);
    procedure Shadowed;
    property Up: Integer write SetUp;
  end;

  TChild = class(TCounter, ITicker)
  private
    procedure Hook; override;
  end;

function Times(A, B: Integer): Integer;
begin
  Result := A * B;
end;

procedure TCounter.Add(N: Integer);
begin
  FTotal := FTotal + N;
end;

procedure TCounter.Bump;
begin
  Add(1);
end;

procedure TCounter.SetUp(N: Integer);
begin
  Add(N);
end;

procedure TCounter.Tick;
begin
  Add(100);
end;

procedure TCounter.Hook;
begin
  Add(1000);
end;

procedure TChild.Hook;
begin
  FTotal := FTotal + 5000;
end;

function TCounter.Doubled(N: Integer): Integer;
begin
  Result := Times(N, 2);
end;

procedure TCounter.Shadowed;

  procedure Add(N: Integer);
  begin
    WriteLn('nested', N + 1);
  end;

begin
  Bump;
  Add(0);
end;

procedure TCounter.Run(Other: TCounter);
begin
  Bump;
  Other.Bump;
  Hook;
  with Other do
    Bump;
  Up := Other.Doubled(5);
  Shadowed;
  WriteLn(FTotal, ' ', Other.FTotal);
end;

var
  Child: TChild;
  Ticker: ITicker;

begin
  Child := TChild.Create;
  Ticker := Child;
  Ticker.Tick;
  Child.Run(TCounter.Create);
end.
